Maximize
 obj: bins + range + gens + scenario + s1 + _gen
Subject To
 ints: bins + 2 gens <= 7
Bounds
 0 <= bins <= 2
 0 <= range <= 3
 0 <= gens <= 4
 0 <= scenario <= 5
 0 <= s1 <= 6
 0 <= _gen <= 7
General
 gens scenario s1
End
