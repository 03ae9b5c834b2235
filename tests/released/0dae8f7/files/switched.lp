Maximize
 obj: - 6 b + 2 k + x
Subject To
 off: - 14.5 b + k + x <= 2.5
 on: 9 on.case1 + on.abs2 <= 10
 #3: 2 k + x <= 17.5
 on.3: - k + x - on.abs2 <= 0
 on.4: - k + x + on.abs2 >= 0
 on.5: 10 b - k + x - 10 on.case1 <= 10
 on.6: 7 b + k - 2 x - 7 on.case1 <= 7
Bounds
 0 <= b <= 1
 0 <= k <= 7
 0 <= x <= 10
 0 <= on.case1 <= 1
General
 b k on.case1
End
