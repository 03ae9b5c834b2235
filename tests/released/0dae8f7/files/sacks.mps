NAME
OBJSENSE
    MAX
ROWS
 N  obj
 L  #1
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    take[0]   obj       31
    take[0]   #1        13
    take[1]   obj       27
    take[1]   #1        11
    take[2]   obj       43
    take[2]   #1        19
    take[3]   obj       19
    take[3]   #1        7
    take[4]   obj       37
    take[4]   #1        17
    take[5]   obj       23
    take[5]   #1        10
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       #1        61
BOUNDS
 UP BND       take[0]   2
 UP BND       take[1]   2
 UP BND       take[2]   2
 UP BND       take[3]   2
 UP BND       take[4]   2
 UP BND       take[5]   2
ENDATA
