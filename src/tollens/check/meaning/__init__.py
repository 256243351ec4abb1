"""What a model means once its variables have values: the parts of the source evaluator."""
