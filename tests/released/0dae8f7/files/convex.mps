NAME
ROWS
 N  obj
 L  cap
 G  low
 L  objective.2
 G  objective.3
 L  cap.2
 L  cap.3
 G  low.2
 G  low.3
COLUMNS
    x         objective.2  1
    x         objective.3  1
    x         cap.2     1
    y         obj       1
    y         cap.3     2
    y         low.2     1
    objective.abs1  obj       2
    objective.abs1  objective.2  -1
    objective.abs1  objective.3  1
    cap.max1  cap       1
    cap.max1  cap.2     -1
    cap.max1  cap.3     -1
    low.min1  low       1
    low.min1  low.2     -1
    low.min1  low.3     -1
RHS
    RHS       cap       2
    RHS       low       0.25
    RHS       objective.2  3
    RHS       objective.3  3
    RHS       cap.3     -1
    RHS       low.3     -7
BOUNDS
 FR BND       x
 FR BND       cap.max1
 FR BND       low.min1
ENDATA
