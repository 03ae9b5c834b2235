Maximize
 obj: x + y
Subject To
 c: 0 x >= -1e30
 d: x + 6 d.case1 <= 10
 d.2: y - 6 d.case1 <= 4
Bounds
 0 <= x <= 10
 0 <= y <= 10
 0 <= d.case1 <= 1
General
 d.case1
End
