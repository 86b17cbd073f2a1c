\ A joinery decides which product lines to set up and how much to make on each.
Maximize
 profit: 45 chairs + 110 tables + 70 shelves - 300 chair_line - 520 table_line - 260 shelf_line
Subject To
 timber:  2 chairs + 7 tables + 4 shelves <= 180
 hours:   3 chairs + 4 tables + 2.5 shelves <= 150
 sets:    chairs - 4 tables >= 0
 chair_setup: chairs - 50 chair_line <= 0
 table_setup: tables - 25 table_line <= 0
 shelf_setup: shelves - 30 shelf_line <= 0
Generals
 chairs tables shelves
Binaries
 chair_line table_line shelf_line
End
