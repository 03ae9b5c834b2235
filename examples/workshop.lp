\ What should a workshop make from 40 boards of wood and 90 hours?
Maximize
 profit: 20 chairs + 30 tables
Subject To
 wood: chairs + 2 tables <= 40
 hours: 3 chairs + 2 tables <= 90
Bounds
 tables <= 16
End
