from tollens.cli import main

main()
