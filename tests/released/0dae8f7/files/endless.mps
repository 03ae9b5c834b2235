NAME
ROWS
 N  obj
 L  objective.2
 G  objective.3
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x         obj       -1
    MARKER    'MARKER'                 'INTEND'
    y         objective.2  1
    y         objective.3  1
    objective.abs1  obj       1
    objective.abs1  objective.2  -1
    objective.abs1  objective.3  1
RHS
    RHS       objective.2  1
    RHS       objective.3  1
BOUNDS
 PL BND       x
ENDATA
