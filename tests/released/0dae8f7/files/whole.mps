NAME
ROWS
 N  obj
 G  c
 L  objective.2
 L  objective.3
 L  objective.4
 L  objective.6
 G  objective.7
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x         c         2
    x         objective.2  3
    x         objective.6  1
    x         objective.7  1
    y         c         2
    y         objective.3  -2
    y         objective.4  1
    y         objective.6  -1
    y         objective.7  -1
    MARKER    'MARKER'                 'INTEND'
    objective.max1  obj       1
    objective.max1  objective.2  -1
    objective.max1  objective.3  -1
    objective.max1  objective.4  -1
    objective.abs5  obj       1
    objective.abs5  objective.6  -1
    objective.abs5  objective.7  1
RHS
    RHS       c         5
    RHS       objective.2  7
    RHS       objective.3  -5
BOUNDS
 PL BND       x
 PL BND       y
 FR BND       objective.max1
ENDATA
