Maximize
 obj: - 6 b + x
Subject To
 #1: - 8 b + x <= 2
 #2: 2 x <= 12
 #3: x + 9 #3.case1 <= 10
 #3.2: x + 3 #3.case1 >= 3
Bounds
 0 <= b <= 1
 0 <= x <= 10
 0 <= #3.case1 <= 1
End
