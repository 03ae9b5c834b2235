Maximize
 obj: x + y
Subject To
 c: x + 9 c.case1 <= 10
 #2: 2 x + y <= 21
 c.3: y + 8 c.case2 <= 10
 c.4: x + y + 3 c.case1 + 3 c.case2 >= 3
 c.5: x + y - 9 c.case1 - 9 c.case2 <= 11
Bounds
 0 <= x <= 10
 0 <= y <= 10
 0 <= c.case1 <= 1
 0 <= c.case2 <= 1
General
 c.case1 c.case2
End
