Minimize
 obj: 0 x + y + 2 objective.abs1 + 0 cap.max1 + 0 low.min1
Subject To
 cap: cap.max1 <= 2
 low: low.min1 >= 0.25
 objective.2: x - objective.abs1 <= 3
 objective.3: x + objective.abs1 >= 3
 cap.2: x - cap.max1 <= 0
 cap.3: 2 y - cap.max1 <= -1
 low.2: y - low.min1 >= 0
 low.3: - low.min1 >= -7
Bounds
 x free
 cap.max1 free
 low.min1 free
End
