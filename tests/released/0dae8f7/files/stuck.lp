\ exact-lp: range mid mid_up
Minimize
 obj: 0 x
Subject To
 apart: x + 8 apart.case1 <= 10
 mid: x >= 3
 apart.2: x + 8 apart.case1 >= 8
 mid_up: x <= 7
Bounds
 0 <= x <= 10
 0 <= apart.case1 <= 1
General
 apart.case1
End
