Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0     BS            0          inf      2.63636           -0  chairs
        1     BS            0          inf      2.09091           -0  tables
        2     LB            0            2            0           -2  stools
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0     UB         -inf           10           10            1  wood
        1     UB         -inf           11           11            1  time
        2     BS           -5          inf     0.545455            0  mix

Model status: Optimal

Objective value: 21
