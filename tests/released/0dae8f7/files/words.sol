bins 1
range 3
gens 3
scenario 5
s1 6
_gen 7
