# The D3Q15 formulas in the manuscript of K. N. Premnath and S. Banerjee, "On the Three-dimensional Central
# Moment Lattice Boltzmann Method", as printed and with nothing corrected. `line` is the line of its LaTeX source.

# The nominal basis. These are inputs, and are not audited.
T0: {line: 1248, printed: "1"}
T1: {line: 1249, printed: "(x)"}
T2: {line: 1250, printed: "(y)"}
T3: {line: 1251, printed: "(z)"}
T4: {line: 1252, printed: "(x*y)"}
T5: {line: 1253, printed: "(x*z)"}
T6: {line: 1254, printed: "(y*z)"}
T7: {line: 1255, printed: "(x^2 - y^2)"}
T8: {line: 1256, printed: "(x^2 - z^2)"}
T9: {line: 1257, printed: "(x^2 + y^2 + z^2)"}
T10: {line: 1258, printed: "(x*(x^2 + y^2 + z^2))"}
T11: {line: 1259, printed: "(y*(x^2 + y^2 + z^2))"}
T12: {line: 1260, printed: "(z*(x^2 + y^2 + z^2))"}
T13: {line: 1261, printed: "(x*y*z)"}
T14: {line: 1262, printed: "(x^2*y^2 + x^2*z^2 + y^2*z^2)"}

# The orthogonal basis
K0: {line: 1267, printed: "1"}
K1: {line: 1268, printed: "(x)"}
K2: {line: 1269, printed: "(y)"}
K3: {line: 1270, printed: "(z)"}
K4: {line: 1271, printed: "(x*y)"}
K5: {line: 1272, printed: "(x*z)"}
K6: {line: 1273, printed: "(y*z)"}
K7: {line: 1274, printed: "(x^2 - y^2)"}
K8: {line: 1275, printed: "(x^2 + y^2 + z^2) - 3*(z^2)"}
K9: {line: 1276, printed: "(x^2 + y^2 + z^2) - 2*(1)"}
K10: {line: 1277, printed: "5*(x*(x^2 + y^2 + z^2)) - 13*(x)"}
K11: {line: 1278, printed: "5*(y*(x^2 + y^2 + z^2)) - 13*(y)"}
K12: {line: 1279, printed: "5*(z*(x^2 + y^2 + z^2)) - 13*(z)"}
K13: {line: 1280, printed: "(x*y*z)"}
K14: {line: 1281, printed: "30*(x^2*y^2 + x^2*z^2 + y^2*z^2) - 40*(x^2 + y^2 + z^2) + 32*(1)"}

# The rows of the matrix K
Krow0: {line: 1290, printed: "[1, 0, 0, 0, 0, 0, 0, 0, 0, -2, 0, 0, 0, 0, 32]"}
Krow1: {line: 1291, printed: "[1, 1, 0, 0, 0, 0, 0, 1, 1, -1, -8, 0, 0, 0, -8]"}
Krow2: {line: 1292, printed: "[1, -1, 0, 0, 0, 0, 0, 1, 1, -1, 8, 0, 0, 0, -8]"}
Krow3: {line: 1293, printed: "[1, 0, 1, 0, 0, 0, 0, -1, 1, -1, 0, -8, 0, 0, -8]"}
Krow4: {line: 1294, printed: "[1, 0, -1, 0, 0, 0, 0, -1, 1, -1, 0, 8, 0, 0, -8]"}
Krow5: {line: 1295, printed: "[1, 0, 0, 1, 0, 0, 0, 0, -2, -1, 0, 0, -8, 0, -8]"}
Krow6: {line: 1296, printed: "[1, 0, 0, -1, 0, 0, 0, 0, -2, -1, 0, 0, 8, 0, -8]"}
Krow7: {line: 1297, printed: "[1, 1, 1, 1, 1, 1, 1, 0, 0, 1, 2, 2, 2, 1, 2]"}
Krow8: {line: 1298, printed: "[1, -1, 1, 1, -1, -1, 1, 0, 0, 1, -2, 2, 2, -1, 2]"}
Krow9: {line: 1299, printed: "[1, 1, -1, 1, -1, 1, -1, 0, 0, 1, 2, -2, 2, -1, 2]"}
Krow10: {line: 1300, printed: "[1, -1, -1, 1, 1, -1, -1, 0, 0, 1, -2, -2, 2, 1, 2]"}
Krow11: {line: 1301, printed: "[1, 1, 1, -1, 1, -1, -1, 0, 0, 1, 2, 2, -2, -1, 2]"}
Krow12: {line: 1302, printed: "[1, -1, 1, -1, -1, 1, -1, 0, 0, 1, -2, 2, -2, 1, 2]"}
Krow13: {line: 1303, printed: "[1, 1, -1, -1, -1, -1, 1, 0, 0, 1, 2, -2, -2, 1, 2]"}
Krow14: {line: 1304, printed: "[1, -1, -1, -1, 1, 1, 1, 0, 0, 1, -2, -2, -2, -1, 2]"}

# The populations that each raw moment adds (A) and subtracts (B)
A4: {line: 1428, printed: "[7, 10, 11, 14]"}
B4: {line: 1428, printed: "[8, 9, 12, 13]"}
A5: {line: 1429, printed: "[7, 9, 12, 14]"}
B5: {line: 1429, printed: "[8, 10, 11, 13]"}
A6: {line: 1430, printed: "[7, 8, 13, 14]"}
B6: {line: 1430, printed: "[9, 10, 11, 12]"}
A7: {line: 1431, printed: "[1, 2, 7, 8, 9, 10, 11, 12, 13, 14]"}
A8: {line: 1432, printed: "[3, 4, 7, 8, 9, 10, 11, 12, 13, 14]"}
A9: {line: 1433, printed: "[5, 6, 7, 8, 9, 10, 11, 12, 13, 14]"}
A10: {line: 1434, printed: "[7, 9, 11, 13]"}
B10: {line: 1434, printed: "[8, 10, 12, 14]"}
A11: {line: 1435, printed: "[7, 8, 11, 12]"}
B11: {line: 1435, printed: "[9, 10, 13, 14]"}
A12: {line: 1436, printed: "[7, 8, 9, 10]"}
B12: {line: 1436, printed: "[11, 12, 13, 14]"}
A13: {line: 1437, printed: "[7, 10, 12, 13]"}
B13: {line: 1437, printed: "[8, 9, 11, 14]"}
A14: {line: 1438, printed: "[7, 8, 9, 10, 11, 12, 13, 14]"}

# The source projected on K
ms0: {line: 1352, printed: "0"}
ms1: {line: 1353, printed: "Fx"}
ms2: {line: 1354, printed: "Fy"}
ms3: {line: 1355, printed: "Fz"}
ms4: {line: 1356, printed: "(Fx*uy + Fy*ux)"}
ms5: {line: 1357, printed: "(Fx*uz + Fz*ux)"}
ms6: {line: 1358, printed: "(Fy*uz + Fz*uy)"}
ms7: {line: 1359, printed: "2*(Fx*ux - Fy*uy)"}
ms8: {line: 1360, printed: "2*(Fx*ux + Fy*uy - 2*Fz*uz)"}
ms9: {line: 1361, printed: "2*(Fx*ux + Fy*uy + Fz*uz)"}
ms10: {line: 1362, printed: "5*(Fx*(3*ux^2 + uy^2 + uz^2) + 2*ux*(Fy*uy + Fz*uz)) - 13*Fx"}
ms11: {line: 1363, printed: "5*(Fy*(ux^2 + 3*uy^2 + uz^2) + 2*uy*(Fx*ux + Fz*uz)) - 13*Fy"}
ms12: {line: 1364, printed: "5*(Fz*(ux^2 + uy^2 + 3*uz^2) + 2*uz*(Fx*ux + Fy*uy)) - 13*Fz"}
ms13: {line: 1365, printed: "Fx*uy*uz + Fy*ux*uz + Fz*ux*uy"}
ms14: {line: 1366, printed: "20*(Fx*ux*(3*(uy^2 + uz^2) - 4) + Fy*uy*(3*(ux^2 + uz^2) - 4) + Fz*uz*(3*(ux^2 + uy^2) - 4))"}

# The source in velocity space
S0: {line: 1371, printed: "(1/45)*(3*ms0 - 5*ms9 + ms14)"}
S1: {line: 1372, printed: "(1/180)*(12*ms0 + 18*ms1 + 45*ms7 + 15*ms8 - 10*ms9 - 9*ms10 - ms14)"}
S2: {line: 1373, printed: "(1/180)*(12*ms0 - 18*ms1 + 45*ms7 + 15*ms8 - 10*ms9 + 9*ms10 - ms14)"}
S3: {line: 1374, printed: "(1/180)*(12*ms0 + 18*ms2 - 45*ms7 + 15*ms8 - 10*ms9 - 9*ms11 - ms14)"}
S4: {line: 1375, printed: "(1/180)*(12*ms0 - 18*ms2 - 45*ms7 + 15*ms8 - 10*ms9 + 9*ms11 - ms14)"}
S5: {line: 1376, printed: "(1/180)*(12*ms0 + 18*ms3 - 30*ms8 - 10*ms9 - 9*ms12 - ms14)"}
S6: {line: 1377, printed: "(1/180)*(12*ms0 - 18*ms3 - 30*ms8 - 10*ms9 + 9*ms12 - ms14)"}
S7: {line: 1378, printed: "(1/720)*(48*ms0 + 72*ms1 + 72*ms2 + 72*ms3 + 90*ms4 + 90*ms5 + 90*ms6 + 40*ms9 + 9*ms10 + 9*ms11 + 9*ms12 + 90*ms13 + ms14)"}
S8: {line: 1380, printed: "(1/720)*(48*ms0 - 72*ms1 + 72*ms2 + 72*ms3 - 90*ms4 - 90*ms5 + 90*ms6 + 40*ms9 - 9*ms10 + 9*ms11 + 9*ms12 - 90*ms13 + ms14)"}
S9: {line: 1382, printed: "(1/720)*(48*ms0 + 72*ms1 - 72*ms2 + 72*ms3 - 90*ms4 + 90*ms5 - 90*ms6 + 40*ms9 + 9*ms10 - 9*ms11 + 9*ms12 - 90*ms13 + ms14)"}
S10: {line: 1384, printed: "(1/720)*(48*ms0 - 72*ms1 - 72*ms2 + 72*ms3 + 90*ms4 - 90*ms5 - 90*ms6 + 40*ms9 - 9*ms10 - 9*ms11 + 9*ms12 + 90*ms13 + ms14)"}
S11: {line: 1386, printed: "(1/720)*(48*ms0 + 72*ms1 + 72*ms2 - 72*ms3 + 90*ms4 - 90*ms5 - 90*ms6 + 40*ms9 + 9*ms10 + 9*ms11 - 9*ms12 - 90*ms13 + ms14)"}
S12: {line: 1388, printed: "(1/720)*(48*ms0 - 72*ms1 + 72*ms2 - 72*ms3 - 90*ms4 + 90*ms5 - 90*ms6 + 40*ms9 - 9*ms10 + 9*ms11 - 9*ms12 + 90*ms13 + ms14)"}
S13: {line: 1390, printed: "(1/720)*(48*ms0 + 72*ms1 - 72*ms2 - 72*ms3 - 90*ms4 - 90*ms5 + 90*ms6 + 40*ms9 + 9*ms10 - 9*ms11 - 9*ms12 + 90*ms13 + ms14)"}
S14: {line: 1392, printed: "(1/720)*(48*ms0 - 72*ms1 - 72*ms2 - 72*ms3 + 90*ms4 + 90*ms5 + 90*ms6 + 40*ms9 - 9*ms10 - 9*ms11 - 9*ms12 - 90*ms13 + ms14)"}

# Raw moments of K g
Kg_0: {line: 1319, printed: "0"}
Kg_x: {line: 1321, printed: "0"}
Kg_y: {line: 1323, printed: "0"}
Kg_z: {line: 1325, printed: "0"}
Kg_xy: {line: 1327, printed: "8*g4"}
Kg_xz: {line: 1329, printed: "8*g5"}
Kg_yz: {line: 1331, printed: "8*g6"}
Kg_xx: {line: 1333, printed: "2*g7 + 2*g8 + 6*g9"}
Kg_yy: {line: 1334, printed: "-2*g7 + 2*g8 + 6*g9"}
Kg_zz: {line: 1335, printed: "-4*g8 + 6*g9"}
Kg_xyy: {line: 1336, printed: "16*g10"}
Kg_xzz: {line: 1337, printed: "16*g10"}
Kg_xxy: {line: 1338, printed: "16*g11"}
Kg_yzz: {line: 1339, printed: "16*g11"}
Kg_xxz: {line: 1340, printed: "16*g12"}
Kg_yyz: {line: 1341, printed: "16*g12"}
Kg_xyz: {line: 1342, printed: "8*g13"}
Kg_xxyy: {line: 1343, printed: "8*g9 + 16*g14"}
Kg_xxzz: {line: 1344, printed: "8*g9 + 16*g14"}
Kg_yyzz: {line: 1345, printed: "8*g9 + 16*g14"}

# The collision kernel
g4: {line: 1444, printed: "(omega4/8)*(-eta_xy + rho*ux*uy + (1/2)*(sigma_x*uy + sigma_y*ux))"}
g5: {line: 1445, printed: "(omega5/8)*(-eta_xz + rho*ux*uz + (1/2)*(sigma_x*uz + sigma_z*ux))"}
g6: {line: 1446, printed: "(omega6/8)*(-eta_yz + rho*uy*uz + (1/2)*(sigma_y*uz + sigma_z*uy))"}
g7: {line: 1447, printed: "(omega7/4)*(-(eta_xx - eta_yy) + rho*(ux^2 - uy^2) + (sigma_x*ux - sigma_y*uy))"}
g8: {line: 1448, printed: "(omega8/12)*(-(eta_xx + eta_yy - 2*eta_zz) + rho*(ux^2 + uy^2 - 2*uz^2) + (sigma_x*ux + sigma_y*uy - 2*sigma_z*uz))"}
g9: {line: 1450, printed: "(omega9/18)*(-(eta_xx + eta_yy + eta_zz) + rho*(ux^2 + uy^2 + uz^2) + (sigma_x*ux + sigma_y*uy + sigma_z*uz) + rho)"}
g10: {line: 1452, printed: "(omega10/16)*(-eta_xyy + 2*uy*eta_xy + ux*eta_yy - 2*rho*ux*uy^2 - (1/2)*sigma_x*uy^2 - sigma_y*uy*ux) + uy*g4 + (1/8)*ux*(-g7 + g8 + 3*g9)"}
g11: {line: 1454, printed: "(omega11/16)*(-eta_xxy + 2*ux*eta_xy + uy*eta_xx - 2*rho*ux^2*uy - (1/2)*sigma_y*ux^2 - sigma_x*ux*uy) + ux*g4 + (1/8)*uy*(g7 + g8 + 3*g9)"}
g12: {line: 1456, printed: "(omega12/16)*(-eta_xxz + 2*ux*eta_xz + uz*eta_xx - 2*rho*ux^2*uz - (1/2)*sigma_z*ux^2 - sigma_x*ux*uz) + ux*g5 + (1/8)*uz*(g7 + g8 + 3*g9)"}
g13: {line: 1458, printed: "(omega13/8)*(-eta_xyz + ux*eta_yz + uy*eta_xz + uz*eta_xy - 2*rho*ux*uy*uz - (1/2)*(sigma_x*uy*uz + sigma_y*ux*uz + sigma_z*ux*uy)) + uz*g4 + uy*g5 + ux*g6"}
g14: {line: 1461, printed: "(omega14/16)*(-eta_xxyy + 2*ux*eta_xyy + 2*uy*eta_xxy - ux^2*eta_yy - uy^2*eta_xx - 4*ux*uy*eta_xy + kpost_xx*kpost_yy + 3*rho*ux^2*uy^2 + sigma_x*ux*uy^2 + sigma_y*uy*ux^2) - 2*ux*uy*g4 + (1/8)*(ux^2 - uy^2)*g7 + (1/8)*(-ux^2 - uy^2)*g8 + ((3/8)*(-ux^2 - uy^2) - (1/2))*g9 + 2*ux*g10 + 2*uy*g11"}

# Post-collision populations
post0: {line: 1472, printed: "f0 + (g0 - 2*g9 + 32*g14) + S0"}
post1: {line: 1473, printed: "f1 + (g0 + g1 + g7 + g8 - g9 - 8*g10 - 8*g14) + S1"}
post2: {line: 1474, printed: "f2 + (g0 - g1 + g7 + g8 - g9 + 8*g10 - 8*g14) + S2"}
post3: {line: 1475, printed: "f3 + (g0 + g2 - g7 + g8 - g9 - 8*g11 - 8*g14) + S3"}
post4: {line: 1476, printed: "f4 + (g0 - g2 - g7 + g8 - g9 + 8*g11 - 8*g14) + S4"}
post5: {line: 1477, printed: "f5 + (g0 + g3 - 2*g8 - g9 - 8*g12 - 8*g14) + S5"}
post6: {line: 1478, printed: "f6 + (g0 - g3 - 2*g8 - g9 + 8*g12 - 8*g14) + S6"}
post7: {line: 1479, printed: "f7 + (g0 + g1 + g2 + g3 + g4 + g5 + g6 + g9 + 2*g10 + 2*g11 + 2*g12 + g13 + 2*g14) + S7"}
post8: {line: 1481, printed: "f8 + (g0 - g1 + g2 + g3 - g4 - g5 + g6 + g9 - 2*g10 + 2*g11 + 2*g12 - g13 + 2*g14) + S8"}
post9: {line: 1483, printed: "f9 + (g0 + g1 - g2 + g3 - g4 + g5 - g6 + g9 + 2*g10 - 2*g11 + 2*g12 - g13 + 2*g14) + S9"}
post10: {line: 1485, printed: "f10 + (g0 - g1 - g2 + g3 + g4 - g5 - g6 + g9 - 2*g10 - 2*g11 + 2*g12 + g13 + 2*g14) + S10"}
post11: {line: 1487, printed: "f11 + (g0 + g1 + g2 - g3 + g4 - g5 - g6 + g9 + 2*g10 + 2*g11 - 2*g12 - g13 + 2*g14) + S11"}
post12: {line: 1489, printed: "f12 + (g0 - g1 + g2 - g3 - g4 + g5 - g6 + g9 - 2*g10 + 2*g11 - 2*g12 + g13 + 2*g14) + S12"}
post13: {line: 1491, printed: "f13 + (g0 + g1 - g2 - g3 - g4 - g5 + g6 + g9 + 2*g10 - 2*g11 - 2*g12 + g13 + 2*g14) + S13"}
post14: {line: 1493, printed: "f14 + (g0 - g1 - g2 - g3 + g4 + g5 + g6 + g9 - 2*g10 - 2*g11 - 2*g12 - g13 + 2*g14) + S14"}
