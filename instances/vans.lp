\* vans *\
Minimize
cost: 900 open_East + 700 open_North + 800 open_West + 4 ship_East_A + 6 ship_East_B + 9 ship_East_C
 + 7 ship_North_A + 3 ship_North_B + 6 ship_North_C + 9 ship_West_A + 7 ship_West_B + 2 ship_West_C
Subject To
capacity_East: - 200 open_East + ship_East_A + ship_East_B + ship_East_C <= 0
capacity_North: - 160 open_North + ship_North_A + ship_North_B + ship_North_C <= 0
capacity_West: - 180 open_West + ship_West_A + ship_West_B + ship_West_C <= 0
demand_A: ship_East_A + ship_North_A + ship_West_A = 110
demand_B: ship_East_B + ship_North_B + ship_West_B = 90
demand_C: ship_East_C + ship_North_C + ship_West_C = 120
Binaries
open_East
open_North
open_West
End
