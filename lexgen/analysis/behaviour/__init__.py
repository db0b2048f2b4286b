"""What a scanner does on every input, worked out from its tables. No Python of a spec runs here.

There are two proofs that scanners agree. `same_tables.py` shows that their tables are the same but
for names. `difference.py` searches the product of their transducers, which `transducer.py` defines.
"""
