Minimize
 obj: 0 x + 0 y + objective.max1 + objective.abs5
Subject To
 c: 2 x + 2 y >= 5
 objective.2: 3 x - objective.max1 <= 7
 objective.3: - 2 y - objective.max1 <= -5
 objective.4: y - objective.max1 <= 0
 objective.6: x - y - objective.abs5 <= 0
 objective.7: x - y + objective.abs5 >= 0
Bounds
 objective.max1 free
General
 x y
End
