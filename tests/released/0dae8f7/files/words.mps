NAME
OBJSENSE
    MAX
ROWS
 N  obj
 L  ints
COLUMNS
    bins      obj       1
    bins      ints      1
    range     obj       1
    MARKER    'MARKER'                 'INTORG'
    gens      obj       1
    gens      ints      2
    scenario  obj       1
    s1        obj       1
    MARKER    'MARKER'                 'INTEND'
    gen       obj       1
RHS
    RHS       ints      7
BOUNDS
 UP BND       bins      2
 UP BND       range     3
 UP BND       gens      4
 UP BND       scenario  5
 UP BND       s1        6
 UP BND       gen       7
ENDATA
