from lexgen.cli import main

main(prog_name="lexgen")
