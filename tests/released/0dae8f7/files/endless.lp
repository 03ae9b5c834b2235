Minimize
 obj: - x + 0 y + objective.abs1
Subject To
 objective.2: y - objective.abs1 <= 1
 objective.3: y + objective.abs1 >= 1
General
 x
End
