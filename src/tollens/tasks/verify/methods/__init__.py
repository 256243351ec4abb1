"""The methods of model checking. They see a system of gates and a target, and know no model or file."""
