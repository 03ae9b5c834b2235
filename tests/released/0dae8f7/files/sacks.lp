Maximize
 obj: 31 take(0) + 27 take(1) + 43 take(2) + 19 take(3) + 37 take(4) + 23 take(5)
Subject To
 #1: 13 take(0) + 11 take(1) + 19 take(2) + 7 take(3) + 17 take(4) + 10 take(5) <= 61
Bounds
 0 <= take(0) <= 2
 0 <= take(1) <= 2
 0 <= take(2) <= 2
 0 <= take(3) <= 2
 0 <= take(4) <= 2
 0 <= take(5) <= 2
General
 take(0) take(1) take(2) take(3) take(4) take(5)
End
