\ Infeasible by 1e-9, which is within the tolerance of floating-point solvers.
Minimize
 cost: x + 2 y
Subject To
 least: x + y >= 1.000000001
 most: x + y <= 1
End
