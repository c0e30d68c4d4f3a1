# The D3Q27 formulas in the manuscript of K. N. Premnath and S. Banerjee, "On the Three-dimensional Central
# Moment Lattice Boltzmann Method", as printed and with nothing corrected. `line` is the line of its LaTeX source.

# The nominal basis. These are inputs, and are not audited.
T0: {line: 114, printed: "1"}
T1: {line: 115, printed: "(x)"}
T2: {line: 116, printed: "(y)"}
T3: {line: 117, printed: "(z)"}
T4: {line: 122, printed: "(x*y)"}
T5: {line: 123, printed: "(x*z)"}
T6: {line: 124, printed: "(y*z)"}
T7: {line: 125, printed: "(x^2 - y^2)"}
T8: {line: 126, printed: "(x^2 - z^2)"}
T9: {line: 127, printed: "(x^2 + y^2 + z^2)"}
T10: {line: 131, printed: "(x*y^2 + x*z^2)"}
T11: {line: 132, printed: "(x^2*y + y*z^2)"}
T12: {line: 133, printed: "(x^2*z + y^2*z)"}
T13: {line: 134, printed: "(x*y^2 - x*z^2)"}
T14: {line: 135, printed: "(x^2*y - y*z^2)"}
T15: {line: 136, printed: "(x^2*z - y^2*z)"}
T16: {line: 137, printed: "(x*y*z)"}
T17: {line: 141, printed: "(x^2*y^2 + x^2*z^2 + y^2*z^2)"}
T18: {line: 142, printed: "(x^2*y^2 + x^2*z^2 - y^2*z^2)"}
T19: {line: 143, printed: "(x^2*y^2 - x^2*z^2)"}
T20: {line: 144, printed: "(x^2*y*z)"}
T21: {line: 145, printed: "(x*y^2*z)"}
T22: {line: 146, printed: "(x*y*z^2)"}
T23: {line: 150, printed: "(x*y^2*z^2)"}
T24: {line: 151, printed: "(x^2*y*z^2)"}
T25: {line: 152, printed: "(x^2*y^2*z)"}
T26: {line: 153, printed: "(x^2*y^2*z^2)"}

# The orthogonal basis
K0: {line: 170, printed: "1"}
K1: {line: 171, printed: "(x)"}
K2: {line: 172, printed: "(y)"}
K3: {line: 173, printed: "(z)"}
K4: {line: 174, printed: "(x*y)"}
K5: {line: 175, printed: "(x*z)"}
K6: {line: 176, printed: "(y*z)"}
K7: {line: 177, printed: "(x^2 - y^2)"}
K8: {line: 178, printed: "(x^2 + y^2 + z^2) - 3*(z^2)"}
K9: {line: 179, printed: "(x^2 + y^2 + z^2) - 2*(1)"}
K10: {line: 180, printed: "3*(x*y^2 + x*z^2) - 4*(x)"}
K11: {line: 181, printed: "3*(x^2*y + y*z^2) - 4*(y)"}
K12: {line: 182, printed: "3*(x^2*z + y^2*z) - 4*(z)"}
K13: {line: 183, printed: "(x*y^2 - x*z^2)"}
K14: {line: 184, printed: "(x^2*y - y*z^2)"}
K15: {line: 185, printed: "(x^2*z - y^2*z)"}
K16: {line: 186, printed: "(x*y*z)"}
K17: {line: 187, printed: "3*(x^2*y^2 + x^2*z^2 + y^2*z^2) - 4*(x^2 + y^2 + z^2) + 4*(1)"}
K18: {line: 188, printed: "3*(x^2*y^2 + x^2*z^2 - 2*y^2*z^2) - 2*(2*x^2 - y^2 - z^2)"}
K19: {line: 189, printed: "3*(x^2*y^2 - x^2*z^2) - 2*(y^2 - z^2)"}
K20: {line: 190, printed: "3*(x^2*y*z) - 2*(y*z)"}
K21: {line: 191, printed: "3*(x*y^2*z) - 2*(x*z)"}
K22: {line: 192, printed: "3*(x*y*z^2) - 2*(x*y)"}
K23: {line: 193, printed: "9*(x*y^2*z^2) - 6*(x*y^2 + x*z^2) + 4*(x)"}
K24: {line: 194, printed: "9*(x^2*y*z^2) - 6*(x^2*y + y*z^2) + 4*(y)"}
K25: {line: 195, printed: "9*(x^2*y^2*z) - 6*(x^2*z + y^2*z) + 4*(z)"}
K26: {line: 196, printed: "27*(x^2*y^2*z^2) - 18*(x^2*y^2 + x^2*z^2 + y^2*z^2) + 12*(x^2 + y^2 + z^2) - 8*(1)"}

# The rows of the matrix K
Krow0: {line: 923, printed: "[1, 0, 0, 0, 0, 0, 0, 0, 0, -2, 0, 0, 0, 0, 0, 0, 0, 4, 0, 0, 0, 0, 0, 0, 0, 0, -8]"}
Krow1: {line: 924, printed: "[1, 1, 0, 0, 0, 0, 0, 1, 1, -1, -4, 0, 0, 0, 0, 0, 0, 0, -4, 0, 0, 0, 0, 4, 0, 0, 4]"}
Krow2: {line: 925, printed: "[1, -1, 0, 0, 0, 0, 0, 1, 1, -1, 4, 0, 0, 0, 0, 0, 0, 0, -4, 0, 0, 0, 0, -4, 0, 0, 4]"}
Krow3: {line: 926, printed: "[1, 0, 1, 0, 0, 0, 0, -1, 1, -1, 0, -4, 0, 0, 0, 0, 0, 0, 2, -2, 0, 0, 0, 0, 4, 0, 4]"}
Krow4: {line: 927, printed: "[1, 0, -1, 0, 0, 0, 0, -1, 1, -1, 0, 4, 0, 0, 0, 0, 0, 0, 2, -2, 0, 0, 0, 0, -4, 0, 4]"}
Krow5: {line: 928, printed: "[1, 0, 0, 1, 0, 0, 0, 0, -2, -1, 0, 0, -4, 0, 0, 0, 0, 0, 2, 2, 0, 0, 0, 0, 0, 4, 4]"}
Krow6: {line: 929, printed: "[1, 0, 0, -1, 0, 0, 0, 0, -2, -1, 0, 0, 4, 0, 0, 0, 0, 0, 2, 2, 0, 0, 0, 0, 0, -4, 4]"}
Krow7: {line: 930, printed: "[1, 1, 1, 0, 1, 0, 0, 0, 2, 0, -1, -1, 0, 1, 1, 0, 0, -1, 1, 1, 0, 0, -2, -2, -2, 0, -2]"}
Krow8: {line: 931, printed: "[1, -1, 1, 0, -1, 0, 0, 0, 2, 0, 1, -1, 0, -1, 1, 0, 0, -1, 1, 1, 0, 0, 2, 2, -2, 0, -2]"}
Krow9: {line: 932, printed: "[1, 1, -1, 0, -1, 0, 0, 0, 2, 0, -1, 1, 0, 1, -1, 0, 0, -1, 1, 1, 0, 0, 2, -2, 2, 0, -2]"}
Krow10: {line: 933, printed: "[1, -1, -1, 0, 1, 0, 0, 0, 2, 0, 1, 1, 0, -1, -1, 0, 0, -1, 1, 1, 0, 0, -2, 2, 2, 0, -2]"}
Krow11: {line: 934, printed: "[1, 1, 0, 1, 0, 1, 0, 1, -1, 0, -1, 0, -1, -1, 0, 1, 0, -1, 1, -1, 0, -2, 0, -2, 0, -2, -2]"}
Krow12: {line: 935, printed: "[1, -1, 0, 1, 0, -1, 0, 1, -1, 0, 1, 0, -1, 1, 0, 1, 0, -1, 1, -1, 0, 2, 0, 2, 0, -2, -2]"}
Krow13: {line: 936, printed: "[1, 1, 0, -1, 0, -1, 0, 1, -1, 0, -1, 0, 1, -1, 0, -1, 0, -1, 1, -1, 0, 2, 0, -2, 0, 2, -2]"}
Krow14: {line: 937, printed: "[1, -1, 0, -1, 0, 1, 0, 1, -1, 0, 1, 0, 1, 1, 0, -1, 0, -1, 1, -1, 0, -2, 0, 2, 0, 2, -2]"}
Krow15: {line: 938, printed: "[1, 0, 1, 1, 0, 0, 1, -1, -1, 0, 0, -1, -1, 0, -1, -1, 0, -1, -2, 0, -2, 0, 0, 0, -2, -2, -2]"}
Krow16: {line: 939, printed: "[1, 0, -1, 1, 0, 0, -1, -1, -1, 0, 0, 1, -1, 0, 1, -1, 0, -1, -2, 0, 2, 0, 0, 0, 2, -2, -2]"}
Krow17: {line: 940, printed: "[1, 0, 1, -1, 0, 0, -1, -1, -1, 0, 0, -1, 1, 0, -1, 1, 0, -1, -2, 0, 2, 0, 0, 0, -2, 2, -2]"}
Krow18: {line: 941, printed: "[1, 0, -1, -1, 0, 0, 1, -1, -1, 0, 0, 1, 1, 0, 1, 1, 0, -1, -2, 0, -2, 0, 0, 0, 2, 2, -2]"}
Krow19: {line: 942, printed: "[1, 1, 1, 1, 1, 1, 1, 0, 0, 1, 2, 2, 2, 0, 0, 0, 1, 1, 0, 0, 1, 1, 1, 1, 1, 1, 1]"}
Krow20: {line: 943, printed: "[1, -1, 1, 1, -1, -1, 1, 0, 0, 1, -2, 2, 2, 0, 0, 0, -1, 1, 0, 0, 1, -1, -1, -1, 1, 1, 1]"}
Krow21: {line: 944, printed: "[1, 1, -1, 1, -1, 1, -1, 0, 0, 1, 2, -2, 2, 0, 0, 0, -1, 1, 0, 0, -1, 1, -1, 1, -1, 1, 1]"}
Krow22: {line: 945, printed: "[1, -1, -1, 1, 1, -1, -1, 0, 0, 1, -2, -2, 2, 0, 0, 0, 1, 1, 0, 0, -1, -1, 1, -1, -1, 1, 1]"}
Krow23: {line: 946, printed: "[1, 1, 1, -1, 1, -1, -1, 0, 0, 1, 2, 2, -2, 0, 0, 0, -1, 1, 0, 0, -1, -1, 1, 1, 1, -1, 1]"}
Krow24: {line: 947, printed: "[1, -1, 1, -1, -1, 1, -1, 0, 0, 1, -2, 2, -2, 0, 0, 0, 1, 1, 0, 0, -1, 1, -1, -1, 1, -1, 1]"}
Krow25: {line: 948, printed: "[1, 1, -1, -1, -1, -1, 1, 0, 0, 1, 2, -2, -2, 0, 0, 0, 1, 1, 0, 0, 1, -1, -1, 1, -1, -1, 1]"}
Krow26: {line: 949, printed: "[1, -1, -1, -1, 1, 1, 1, 0, 0, 1, -2, -2, -2, 0, 0, 0, -1, 1, 0, 0, 1, 1, 1, -1, -1, -1, 1]"}

# The populations that each raw moment adds (A) and subtracts (B)
A4: {line: 1021, printed: "[7, 10, 19, 22, 23, 26]"}
B4: {line: 1021, printed: "[8, 9, 20, 21, 24, 25]"}
A5: {line: 1021, printed: "[11, 14, 19, 21, 24, 26]"}
B5: {line: 1021, printed: "[12, 13, 20, 22, 23, 25]"}
A6: {line: 1022, printed: "[15, 18, 19, 20, 25, 26]"}
B6: {line: 1022, printed: "[16, 17, 21, 22, 23, 24]"}
A7: {line: 1023, printed: "[1, 2, 7, 8, 9, 10, 11, 12, 13, 14, 19, 20, 21, 22, 23, 24, 25, 26]"}
A8: {line: 1024, printed: "[3, 4, 7, 8, 9, 10, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26]"}
A9: {line: 1025, printed: "[5, 6, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26]"}
A10: {line: 1026, printed: "[7, 9, 19, 21, 23, 25]"}
B10: {line: 1026, printed: "[8, 10, 20, 22, 24, 26]"}
A11: {line: 1027, printed: "[11, 13, 19, 21, 23, 25]"}
B11: {line: 1027, printed: "[12, 14, 20, 22, 24, 26]"}
A12: {line: 1028, printed: "[7, 8, 19, 20, 23, 24]"}
B12: {line: 1028, printed: "[9, 10, 21, 22, 25, 26]"}
A13: {line: 1028, printed: "[15, 17, 19, 20, 23, 24]"}
B13: {line: 1028, printed: "[16, 18, 21, 22, 25, 26]"}
A14: {line: 1029, printed: "[11, 12, 19, 20, 21, 22]"}
B14: {line: 1029, printed: "[13, 14, 23, 24, 25, 26]"}
A15: {line: 1030, printed: "[15, 16, 19, 20, 21, 22]"}
B15: {line: 1030, printed: "[17, 18, 23, 24, 25, 26]"}
A16: {line: 1031, printed: "[19, 22, 24, 25]"}
B16: {line: 1031, printed: "[20, 21, 23, 26]"}
A17: {line: 1032, printed: "[7, 8, 9, 10, 19, 20, 21, 22, 23, 24, 25, 26]"}
A18: {line: 1033, printed: "[11, 12, 13, 14, 19, 20, 21, 22, 23, 24, 25, 26]"}
A19: {line: 1033, printed: "[15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26]"}
A20: {line: 1034, printed: "[19, 20, 25, 26]"}
B20: {line: 1034, printed: "[21, 22, 23, 24]"}
A21: {line: 1035, printed: "[19, 21, 24, 26]"}
B21: {line: 1035, printed: "[20, 22, 23, 25]"}
A22: {line: 1036, printed: "[19, 22, 23, 26]"}
B22: {line: 1036, printed: "[20, 21, 24, 25]"}
A23: {line: 1037, printed: "[19, 21, 23, 25]"}
B23: {line: 1037, printed: "[20, 22, 24, 26]"}
A24: {line: 1038, printed: "[19, 20, 23, 24]"}
B24: {line: 1038, printed: "[21, 22, 25, 26]"}
A25: {line: 1039, printed: "[19, 20, 21, 22]"}
B25: {line: 1039, printed: "[23, 24, 25, 26]"}
A26: {line: 1040, printed: "[19, 20, 21, 22, 23, 24, 25, 26]"}

# Raw moments of the source
sigma_0: {line: 1046, printed: "0"}
sigma_x: {line: 1047, printed: "Fx"}
sigma_y: {line: 1048, printed: "Fy"}
sigma_z: {line: 1049, printed: "Fz"}
sigma_xx: {line: 1050, printed: "2*Fx*ux"}
sigma_yy: {line: 1051, printed: "2*Fy*uy"}
sigma_zz: {line: 1052, printed: "2*Fz*uz"}
sigma_xy: {line: 1053, printed: "Fx*uy + Fy*ux"}
sigma_xz: {line: 1054, printed: "Fx*uz + Fz*ux"}
sigma_yz: {line: 1055, printed: "Fy*uz + Fz*uy"}
sigma_xyy: {line: 1056, printed: "Fx*uy^2 + 2*Fy*uy*ux"}
sigma_xzz: {line: 1057, printed: "Fx*uz^2 + 2*Fz*uz*ux"}
sigma_xxy: {line: 1058, printed: "Fy*ux^2 + 2*Fx*ux*uy"}
sigma_yzz: {line: 1059, printed: "Fy*uz^2 + 2*Fz*uz*uy"}
sigma_xxz: {line: 1060, printed: "Fz*ux^2 + 2*Fx*ux*uz"}
sigma_yyz: {line: 1061, printed: "Fz*uy^2 + 2*Fy*uy*uz"}
sigma_xyz: {line: 1062, printed: "Fx*uy*uz + Fy*ux*uz + Fz*ux*uy"}
sigma_xxyy: {line: 1063, printed: "2*Fx*ux*uy^2 + 2*Fy*uy*ux^2"}
sigma_xxzz: {line: 1064, printed: "2*Fx*ux*uz^2 + 2*Fz*uz*ux^2"}
sigma_yyzz: {line: 1065, printed: "2*Fy*uy*uz^2 + 2*Fz*uz*uy^2"}
sigma_xxyz: {line: 1066, printed: "ux^2*(Fy*uz + Fz*uy) + 2*Fx*ux*uy*uz"}
sigma_xyyz: {line: 1068, printed: "uy^2*(Fx*uz + Fz*ux) + 2*Fy*uy*ux*uz"}
sigma_xyzz: {line: 1070, printed: "uz^2*(Fx*uy + Fy*ux) + 2*Fz*uz*ux*uy"}
sigma_xyyzz: {line: 1072, printed: "Fx*uy^2*uz^2 + 2*ux*uy*uz*(Fy*uz + Fz*uy)"}
sigma_xxyzz: {line: 1073, printed: "Fy*ux^2*uz^2 + 2*ux*uy*uz*(Fx*uz + Fz*ux)"}
sigma_xxyyz: {line: 1075, printed: "Fz*ux^2*uy^2 + 2*ux*uy*uz*(Fx*uy + Fy*ux)"}
sigma_xxyyzz: {line: 1077, printed: "2*ux*uy*uz*(Fx*uy*uz + Fy*uz*ux + Fz*ux*uy)"}

# The source projected on K
ms0: {line: 1084, printed: "0"}
ms1: {line: 1085, printed: "Fx"}
ms2: {line: 1086, printed: "Fy"}
ms3: {line: 1087, printed: "Fz"}
ms4: {line: 1088, printed: "(Fx*uy + Fy*ux)"}
ms5: {line: 1089, printed: "(Fx*uz + Fz*ux)"}
ms6: {line: 1090, printed: "(Fy*uz + Fz*uy)"}
ms7: {line: 1091, printed: "2*(Fx*ux - Fy*uy)"}
ms8: {line: 1092, printed: "2*(Fx*ux + Fy*uy - 2*Fz*uz)"}
ms9: {line: 1093, printed: "2*(Fx*ux + Fy*uy + Fz*uz)"}
ms10: {line: 1094, printed: "3*(Fx*(uy^2 + uz^2) + 2*ux*(Fy*uy + Fz*uz)) - 4*Fx"}
ms11: {line: 1095, printed: "3*(Fy*(ux^2 + uz^2) + 2*uy*(Fx*ux + Fz*uz)) - 4*Fy"}
ms12: {line: 1096, printed: "3*(Fz*(ux^2 + uy^2) + 2*uz*(Fx*ux + Fy*uy)) - 4*Fz"}
ms13: {line: 1097, printed: "(Fx*(uy^2 - uz^2) + 2*ux*(Fy*uy - Fz*uz))"}
ms14: {line: 1098, printed: "(Fy*(ux^2 - uz^2) + 2*uy*(Fx*ux - Fz*uz))"}
ms15: {line: 1099, printed: "(Fz*(ux^2 - uy^2) + 2*uz*(Fx*ux - Fy*uy))"}
ms16: {line: 1100, printed: "Fx*uy*uz + Fy*ux*uz + Fz*ux*uy"}
ms17: {line: 1101, printed: "6*(Fx*ux*(uy^2 + uz^2) + Fy*uy*(ux^2 + uz^2) + Fz*uz*(ux^2 + uy^2)) - 8*(Fx*ux + Fy*uy + Fz*uz)"}
ms18: {line: 1103, printed: "6*(Fx*ux*(uy^2 + uz^2) + Fy*uy*(ux^2 - 2*uz^2) + Fz*uz*(ux^2 - 2*uy^2)) - 4*(2*Fx*ux - Fy*uy - Fz*uz)"}
ms19: {line: 1105, printed: "6*(Fx*ux*(uy^2 - uz^2) + ux^2*(Fy*uy - Fz*uz)) - 4*(Fy*uy - Fz*uz)"}
ms20: {line: 1107, printed: "(3*ux^2 - 2)*(Fy*uz + Fz*uy) + 6*Fx*ux*uy*uz"}
ms21: {line: 1108, printed: "(3*uy^2 - 2)*(Fx*uz + Fz*ux) + 6*Fy*uy*ux*uz"}
ms22: {line: 1109, printed: "(3*uz^2 - 2)*(Fx*uy + Fy*ux) + 6*Fz*uz*ux*uy"}
ms23: {line: 1110, printed: "9*Fx*(uy^2*uz^2 - (2/3)*((uy^2 + uz^2) - (2/3))) + 18*ux*(Fy*uy*uz^2 + Fz*uz*uy^2 - (2/3)*(Fy*uy + Fz*uz))"}
ms24: {line: 1112, printed: "9*Fy*(ux^2*uz^2 - (2/3)*((ux^2 + uz^2) - (2/3))) + 18*uy*(Fx*ux*uz^2 + Fz*uz*ux^2 - (2/3)*(Fx*ux + Fz*uz))"}
ms25: {line: 1114, printed: "9*Fz*(ux^2*uy^2 - (2/3)*((ux^2 + uy^2) - (2/3))) + 18*uz*(Fx*ux*uy^2 + Fy*uy*ux^2 - (2/3)*(Fx*ux + Fy*uy))"}
ms26: {line: 1116, printed: "Fx*ux*(54*uy^2*uz^2 - 36*(uy^2 + uz^2) + 24) + Fy*uy*(54*ux^2*uz^2 - 36*(ux^2 + uz^2) + 24) + Fz*uz*(54*ux^2*uy^2 - 36*(ux^2 + uy^2) + 24)"}

# The source in velocity space
S0: {line: 1124, printed: "(1/216)*(8*ms0 - 24*ms9 + 24*ms17 - 8*ms26)"}
S1: {line: 1125, printed: "(1/216)*(8*ms0 + 12*ms1 + 18*ms7 + 6*ms8 - 12*ms9 - 12*ms10 - 12*ms18 + 12*ms23 + 4*ms26)"}
S2: {line: 1127, printed: "(1/216)*(8*ms0 - 12*ms1 + 18*ms7 + 6*ms8 - 12*ms9 + 12*ms10 - 12*ms18 - 12*ms23 + 4*ms26)"}
S3: {line: 1129, printed: "(1/216)*(8*ms0 + 12*ms2 - 18*ms7 + 6*ms8 - 12*ms9 - 12*ms11 + 6*ms18 - 18*ms19 + 12*ms24 + 4*ms26)"}
S4: {line: 1131, printed: "(1/216)*(8*ms0 - 12*ms2 - 18*ms7 + 6*ms8 - 12*ms9 + 12*ms11 + 6*ms18 - 18*ms19 - 12*ms24 + 4*ms26)"}
S5: {line: 1133, printed: "(1/216)*(8*ms0 + 12*ms3 - 12*ms8 - 12*ms9 - 12*ms12 + 6*ms18 + 18*ms19 + 12*ms25 + 4*ms26)"}
S6: {line: 1134, printed: "(1/216)*(8*ms0 - 12*ms3 - 12*ms8 - 12*ms9 + 12*ms12 + 6*ms18 + 18*ms19 - 12*ms25 + 4*ms26)"}
S7: {line: 1136, printed: "(1/216)*(8*ms0 + 12*ms1 + 12*ms2 + 18*ms4 + 12*ms8 - 3*ms10 - 3*ms11 + 27*ms13 + 27*ms14 - 6*ms17 + 3*ms18 + 9*ms19 - 18*ms22 - 6*ms23 - 6*ms24 - 2*ms26)"}
S8: {line: 1139, printed: "(1/216)*(8*ms0 - 12*ms1 + 12*ms2 - 18*ms4 + 12*ms8 + 3*ms10 - 3*ms11 - 27*ms13 + 27*ms14 - 6*ms17 + 3*ms18 + 9*ms19 + 18*ms22 + 6*ms23 - 6*ms24 - 2*ms26)"}
S9: {line: 1142, printed: "(1/216)*(8*ms0 + 12*ms1 - 12*ms2 - 18*ms4 + 12*ms8 - 3*ms10 + 3*ms11 + 27*ms13 - 27*ms14 - 6*ms17 + 3*ms18 + 9*ms19 + 18*ms22 - 6*ms23 + 6*ms24 - 2*ms26)"}
S10: {line: 1145, printed: "(1/216)*(8*ms0 - 12*ms1 - 12*ms2 + 18*ms4 + 12*ms8 + 3*ms10 + 3*ms11 - 27*ms13 - 27*ms14 - 6*ms17 + 3*ms18 + 9*ms19 - 18*ms22 + 6*ms23 + 6*ms24 - 2*ms26)"}
S11: {line: 1148, printed: "(1/216)*(8*ms0 + 12*ms1 + 12*ms3 + 18*ms5 + 18*ms7 - 6*ms8 - 3*ms10 - 3*ms12 - 27*ms13 + 27*ms15 - 6*ms17 + 3*ms18 - 9*ms19 - 18*ms21 - 6*ms23 - 6*ms25 - 2*ms26)"}
S12: {line: 1150, printed: "(1/216)*(8*ms0 - 12*ms1 + 12*ms3 - 18*ms5 + 18*ms7 - 6*ms8 + 3*ms10 - 3*ms12 + 27*ms13 + 27*ms15 - 6*ms17 + 3*ms18 - 9*ms19 + 18*ms21 + 6*ms23 - 6*ms25 - 2*ms26)"}
S13: {line: 1153, printed: "(1/216)*(8*ms0 + 12*ms1 - 12*ms3 - 18*ms5 + 18*ms7 - 6*ms8 - 3*ms10 + 3*ms12 - 27*ms13 - 27*ms15 - 6*ms17 + 3*ms18 - 9*ms19 + 18*ms21 - 6*ms23 + 6*ms25 - 2*ms26)"}
S14: {line: 1156, printed: "(1/216)*(8*ms0 - 12*ms1 - 12*ms3 + 18*ms5 + 18*ms7 - 6*ms8 + 3*ms10 + 3*ms12 + 27*ms13 - 27*ms15 - 6*ms17 + 3*ms18 - 9*ms19 - 18*ms21 + 6*ms23 + 6*ms25 - 2*ms26)"}
S15: {line: 1159, printed: "(1/216)*(8*ms0 + 12*ms2 + 12*ms3 + 18*ms6 - 18*ms7 - 6*ms8 - 3*ms11 - 3*ms12 - 27*ms14 - 27*ms15 - 6*ms17 - 6*ms18 - 18*ms20 - 6*ms24 - 6*ms25 - 2*ms26)"}
S16: {line: 1161, printed: "(1/216)*(8*ms0 - 12*ms2 + 12*ms3 - 18*ms6 - 18*ms7 - 6*ms8 + 3*ms11 - 3*ms12 + 27*ms14 - 27*ms15 - 6*ms17 - 6*ms18 + 18*ms20 + 6*ms24 - 6*ms25 - 2*ms26)"}
S17: {line: 1163, printed: "(1/216)*(8*ms0 + 12*ms2 - 12*ms3 - 18*ms6 - 18*ms7 - 6*ms8 - 3*ms11 + 3*ms12 - 27*ms14 + 27*ms15 - 6*ms17 - 6*ms18 + 18*ms20 - 6*ms24 + 6*ms25 - 2*ms26)"}
S18: {line: 1165, printed: "(1/216)*(8*ms0 - 12*ms2 - 12*ms3 + 18*ms6 - 18*ms7 - 6*ms8 + 3*ms11 + 3*ms12 + 27*ms14 + 27*ms15 - 6*ms17 - 6*ms18 - 18*ms20 + 6*ms24 + 6*ms25 - 2*ms26)"}
S19: {line: 1167, printed: "(1/216)*(8*ms0 + 12*(ms1 + ms2 + ms3) + 18*(ms4 + ms5 + ms6) + 12*ms9 + 6*(ms10 + ms11 + ms12) + 27*ms16 + 6*ms17 + 9*(ms20 + ms21 + ms22) + 3*(ms23 + ms24 + ms25) + ms26)"}
S20: {line: 1169, printed: "(1/216)*(8*ms0 + 12*(-ms1 + ms2 + ms3) + 18*(-ms4 - ms5 + ms6) + 12*ms9 + 6*(-ms10 + ms11 + ms12) - 27*ms16 + 6*ms17 + 9*(ms20 - ms21 - ms22) + 3*(-ms23 + ms24 + ms25) + ms26)"}
S21: {line: 1171, printed: "(1/216)*(8*ms0 + 12*(ms1 - ms2 + ms3) + 18*(-ms4 + ms5 - ms6) + 12*ms9 + 6*(ms10 - ms11 + ms12) - 27*ms16 + 6*ms17 + 9*(-ms20 + ms21 - ms22) + 3*(ms23 - ms24 + ms25) + ms26)"}
S22: {line: 1173, printed: "(1/216)*(8*ms0 + 12*(-ms1 - ms2 + ms3) + 18*(ms4 - ms5 - ms6) + 12*ms9 + 6*(-ms10 - ms11 + ms12) + 27*ms16 + 6*ms17 + 9*(-ms20 - ms21 + ms22) + 3*(-ms23 - ms24 + ms25) + ms26)"}
S23: {line: 1175, printed: "(1/216)*(8*ms0 + 12*(ms1 + ms2 - ms3) + 18*(ms4 - ms5 - ms6) + 12*ms9 + 6*(ms10 + ms11 - ms12) - 27*ms16 + 6*ms17 + 9*(-ms20 - ms21 + ms22) + 3*(ms23 + ms24 - ms25) + ms26)"}
S24: {line: 1177, printed: "(1/216)*(8*ms0 + 12*(-ms1 + ms2 - ms3) + 18*(-ms4 + ms5 - ms6) + 12*ms9 + 6*(-ms10 + ms11 - ms12) + 27*ms16 + 6*ms17 + 9*(-ms20 + ms21 - ms22) + 3*(-ms23 + ms24 - ms25) + ms26)"}
S25: {line: 1179, printed: "(1/216)*(8*ms0 + 12*(ms1 - ms2 - ms3) + 18*(-ms4 - ms5 + ms6) + 12*ms9 + 6*(ms10 - ms11 - ms12) + 27*ms16 + 6*ms17 + 9*(ms20 - ms21 - ms22) + 3*(ms23 - ms24 - ms25) + ms26)"}
S26: {line: 1181, printed: "(1/216)*(8*ms0 + 12*(-ms1 - ms2 - ms3) + 18*(ms4 + ms5 + ms6) + 12*ms9 + 6*(-ms10 - ms11 - ms12) - 27*ms16 + 6*ms17 + 9*(ms20 + ms21 + ms22) + 3*(-ms23 - ms24 - ms25) + ms26)"}

# Raw moments of K g
Kg_0: {line: 1188, printed: "0"}
Kg_x: {line: 1190, printed: "0"}
Kg_y: {line: 1192, printed: "0"}
Kg_z: {line: 1194, printed: "0"}
Kg_xy: {line: 1196, printed: "12*g4"}
Kg_xz: {line: 1198, printed: "12*g5"}
Kg_yz: {line: 1200, printed: "12*g6"}
Kg_xx: {line: 1202, printed: "6*g7 + 6*g8 + 6*g9"}
Kg_yy: {line: 1203, printed: "-6*g7 + 6*g8 + 6*g9"}
Kg_zz: {line: 1204, printed: "-12*g8 + 6*g9"}
Kg_xyy: {line: 1205, printed: "12*g10 + 4*g13"}
Kg_xzz: {line: 1206, printed: "12*g10 - 4*g13"}
Kg_xxy: {line: 1207, printed: "12*g11 + 4*g14"}
Kg_yzz: {line: 1208, printed: "12*g11 - 4*g14"}
Kg_xxz: {line: 1209, printed: "12*g12 + 4*g15"}
Kg_yyz: {line: 1210, printed: "12*g12 - 4*g15"}
Kg_xyz: {line: 1211, printed: "8*g16"}
Kg_xxyy: {line: 1212, printed: "8*g8 + 8*g9 + 4*g17 + 4*g18 + 4*g19"}
Kg_xxzz: {line: 1214, printed: "4*g7 - 4*g8 + 8*g9 + 4*g17 + 4*g18 - 4*g19"}
Kg_yyzz: {line: 1216, printed: "-4*g7 - 4*g8 + 8*g9 + 4*g17 - 8*g18"}
Kg_xxyz: {line: 1218, printed: "8*g6 + 8*g20"}
Kg_xyyz: {line: 1219, printed: "8*g5 + 8*g21"}
Kg_xyzz: {line: 1220, printed: "8*g4 + 8*g22"}
Kg_xyyzz: {line: 1221, printed: "16*g10 + 8*g23"}
Kg_xxyzz: {line: 1222, printed: "16*g11 + 8*g24"}
Kg_xxyyz: {line: 1223, printed: "16*g12 + 8*g25"}
Kg_xxyyzz: {line: 1224, printed: "8*g9 + 8*g17 + 8*g26"}

# The collision kernel
g4: {line: 464, printed: "(omega4/12)*(-eta_xy + rho*ux*uy + (1/2)*(sigma_x*uy + sigma_y*ux))"}
g5: {line: 467, printed: "(omega5/12)*(-eta_xz + rho*ux*uz + (1/2)*(sigma_x*uz + sigma_z*ux))"}
g6: {line: 470, printed: "(omega6/12)*(-eta_yz + rho*uy*uz + (1/2)*(sigma_y*uz + sigma_z*uy))"}
g7: {line: 475, printed: "(omega7/12)*(-(eta_xx - eta_yy) + rho*(ux^2 - uy^2) + (sigma_x*ux - sigma_y*uy))"}
g8: {line: 478, printed: "(omega8/36)*(-(eta_xx + eta_yy - 2*eta_zz) + rho*(ux^2 + uy^2 - 2*uz^2) + (sigma_x*ux + sigma_y*uy - 2*sigma_z*uz))"}
g9: {line: 483, printed: "(omega9/18)*(-(eta_xx + eta_yy + eta_zz) + rho*(ux^2 + uy^2 + uz^2) + (sigma_x*ux + sigma_y*uy + sigma_z*uz) + rho)"}
g10: {line: 489, printed: "(omega10/24)*(-(eta_xyy + eta_xzz) + 2*(uy*eta_xy + uz*eta_xz) + ux*(eta_yy + eta_zz) - 2*rho*ux*(uy^2 + uz^2) - (1/2)*sigma_x*(uy^2 + uz^2) - ux*(sigma_y*uy + sigma_z*uz)) + (uy*g4 + uz*g5) + (1/4)*ux*(-g7 - g8 + 2*g9)"}
g11: {line: 497, printed: "(omega11/24)*(-(eta_xxy + eta_yzz) + 2*(ux*eta_xy + uz*eta_yz) + uy*(eta_xx + eta_zz) - 2*rho*uy*(ux^2 + uz^2) - (1/2)*sigma_y*(ux^2 + uz^2) - uy*(sigma_x*ux + sigma_z*uz)) + (ux*g4 + uz*g6) + (1/4)*uy*(g7 - g8 + 2*g9)"}
g12: {line: 505, printed: "(omega12/24)*(-(eta_xxz + eta_yyz) + 2*(ux*eta_xz + uy*eta_yz) + uz*(eta_xx + eta_yy) - 2*rho*uz*(ux^2 + uy^2) - (1/2)*sigma_z*(ux^2 + uy^2) - uz*(sigma_x*ux + sigma_y*uy)) + (ux*g5 + uy*g6) + (1/2)*uz*(g8 + g9)"}
g13: {line: 513, printed: "(omega13/8)*(-(eta_xyy - eta_xzz) + 2*(uy*eta_xy - uz*eta_xz) + ux*(eta_yy - eta_zz) - 2*rho*ux*(uy^2 - uz^2) - (1/2)*sigma_x*(uy^2 - uz^2) - ux*(sigma_y*uy - sigma_z*uz)) + 3*(uy*g4 - uz*g5) + (3/4)*ux*(-g7 + 3*g8)"}
g14: {line: 521, printed: "(omega14/8)*(-(eta_xxy - eta_yzz) + 2*(ux*eta_xy - uz*eta_yz) + uy*(eta_xx - eta_zz) - 2*rho*uy*(ux^2 - uz^2) - (1/2)*sigma_y*(ux^2 - uz^2) - uy*(sigma_x*ux - sigma_z*uz)) + 3*(ux*g4 - uz*g6) + (3/4)*uy*(g7 + 3*g8)"}
g15: {line: 529, printed: "(omega15/8)*(-(eta_xxz - eta_yyz) + 2*(ux*eta_xz - uy*eta_yz) + uz*(eta_xx - eta_yy) - 2*rho*uz*(ux^2 - uy^2) - (1/2)*sigma_z*(ux^2 - uy^2) - uz*(sigma_x*ux - sigma_y*uy)) + 3*(ux*g5 - uy*g6) + (3/2)*uz*g7"}
g16: {line: 537, printed: "(omega16/8)*(-eta_xyz + ux*eta_yz + uy*eta_xz + uz*eta_xy - 2*rho*ux*uy*uz - (1/2)*(sigma_x*uy*uz + sigma_y*ux*uz + sigma_z*ux*uy)) + (3/2)*(uz*g4 + uy*g5 + uz*g6)"}
g17: {line: 548, printed: "(omega17/12)*(-(eta_xxyy + eta_xxzz + eta_yyzz) + 2*(ux*(eta_xyy + eta_xzz) + uy*(eta_yzz + eta_xxy) + uz*(eta_xxz + eta_yyz)) - ux^2*(eta_yy + eta_zz) - uy^2*(eta_xx + eta_zz) - uz^2*(eta_xx + eta_yy) - 4*(ux*uy*eta_xy + ux*uz*eta_xz + uy*uz*eta_yz) + (kpost_xx*kpost_yy + kpost_xx*kpost_zz + kpost_yy*kpost_zz) + 3*rho*(ux^2*uy^2 + ux^2*uz^2 + uy^2*uz^2) + ux^2*(uy*sigma_y + uz*sigma_z) + uy^2*(ux*sigma_x + uz*sigma_z) + uz^2*(ux*sigma_x + uy*sigma_y)) - 4*ux*uy*g4 - 4*ux*uz*g5 - 4*uy*uz*g6 + (1/2)*(ux^2 - uy^2)*g7 + (1/2)*(ux^2 + uy^2 - 2*uz^2)*g8 + (1/2)*(-2*ux^2 - 2*uy^2 - uz^2 - 4)*g9 + 4*ux*g10 + 4*uy*g11 + 4*uz*g12"}
g18: {line: 567, printed: "(omega18/24)*(-(eta_xxyy + eta_xxzz - 2*eta_yyzz) + 2*(ux*eta_xyy + ux*eta_xzz + uy*eta_xxy + uz*eta_xxz - 2*(uy*eta_yzz + uz*eta_yyz)) - ux^2*eta_yy - ux^2*eta_zz - uy^2*eta_xx - uz^2*eta_xx + 2*uy^2*eta_zz + + 2*uz^2*eta_yy - 4*(ux*uy*eta_xy + ux*uz*eta_xz - 2*uy*uz*eta_yz) + (kpost_xx*kpost_yy + kpost_xx*kpost_zz - 2*kpost_yy*kpost_zz) + 3*rho*(ux^2*uy^2 + ux^2*uz^2 - 2*uy^2*uz^2) + ux^2*uy*sigma_y + ux^2*uz*sigma_z + uy^2*ux*sigma_x + uz^2*ux*sigma_x - 2*uy^2*uz*sigma_z - 2*uz^2*uy*sigma_y)) - 2*ux*uy*g4 - 2*ux*uz*g5 + 4*uy*uz*g6 + (1/4)*(ux^2 - uy^2 - 3*uz^2 - 2)*g7 + (1/4)*(ux^2 - 5*uy^2 + uz^2 - 2)*g8 + (1/4)*(-2*ux^2 + uy^2 + 2*uz^2)*g9 + 2*ux*g10 - uy*g11 - uz*g12 + uy*g14 + uz*g15"}
g19: {line: 587, printed: "(omega19/8)*(-(eta_xxyy - eta_xxzz) + 2*(ux*eta_xyy - ux*eta_xzz + uy*eta_xxy - uz*eta_xxz) - (ux^2*eta_yy - ux^2*eta_zz + uy^2*eta_xx - uz^2*eta_xx) - 4*(ux*uy*eta_xy - ux*uz*eta_xz) + (kpost_xx*kpost_yy - kpost_xx*kpost_zz) + 3*rho*(ux^2*uy^2 - ux^2*uz^2) + (ux^2*uy*sigma_y - ux^2*uz*sigma_z + uy^2*ux*sigma_x - uz^2*ux*sigma_x)) - 6*ux*uy*g4 + 6*ux*uz*g5 + (1/4)*(3*ux^2 - 3*uy^2 + 3*uz^2 + 2)*g7 + (1/4)*(-9*ux^2 - 3*uy^2 + 3*uz^2 - 6)*g8 + (1/4)*(-3*uy^2 - 8)*g9 + 3*uy*g11 - 3*uz*g12 + 2*ux*g13 + uy*g14 - uz*g15"}
g20: {line: 622, printed: "(omega20/8)*(-eta_xxyz + uz*eta_xxy + uy*eta_xxz + 2*ux*eta_xyz - uy*uz*eta_xx - 2*ux*uz*eta_xy - 2*ux*uy*eta_xz - ux^2*eta_yz + 3*rho*ux^2*uy*uz + sigma_x*ux*uy*uz + (1/2)*ux^2*(sigma_y*uz + sigma_z*uy)) - 3*ux*uz*g4 - 3*ux*uy*g5 - ((3/2)*ux^2 + 1)*g6 - (3/4)*uy*uz*g7 - (3/4)*uy*uz*g8 - (3/4)*uy*uz*g9 + (3/2)*uz*g11 + (3/2)*uy*g12 + (1/2)*uz*g14 + (1/2)*uy*g15 + 2*ux*g16"}
g21: {line: 633, printed: "(omega21/8)*(-eta_xyyz + 2*uy*eta_xyz + uz*eta_xyy + ux*eta_yyz - uy^2*eta_xz - 2*uy*uz*eta_xy - 2*ux*uy*eta_yz - ux*uz*eta_yy + 3*rho*ux*uy^2*uz + sigma_y*ux*uy*uz + (1/2)*uy^2*(sigma_x*uz + sigma_z*ux)) - 3*uy*uz*g4 - ((3/2)*uy^2 + 1)*g5 - 3*ux*uy*g6 + (3/4)*ux*uz*g7 - (3/4)*ux*uz*g8 - (3/4)*ux*uz*g9 + (3/2)*uz*g10 + (3/2)*ux*g12 + (1/2)*uz*g13 - (1/2)*ux*g15 + 2*uy*g16"}
g22: {line: 644, printed: "(omega22/8)*(-eta_xyzz + 2*uz*eta_xyz + uy*eta_xzz + ux*eta_yzz - uz^2*eta_xy - 2*uy*uz*eta_xz - 2*ux*uz*eta_yz - ux*uy*eta_zz + 3*rho*ux*uy*uz^2 + sigma_z*ux*uy*uz + (1/2)*uz^2*(sigma_x*uy + sigma_y*ux)) - ((3/2)*uz^2 + 1)*g4 - 3*uy*uz*g5 - 3*ux*uz*g6 + (3/2)*ux*uy*g8 - (3/4)*ux*uy*g9 + (3/2)*uy*g10 + (3/2)*ux*g11 - (1/2)*uy*g13 - (1/2)*ux*g14 + 2*uz*g16"}
g23: {line: 657, printed: "(omega23/8)*(-eta_xyyzz + ux*eta_yyzz + 2*uy*eta_xyzz + 2*uz*eta_xyyz - uy^2*eta_xzz - uz^2*eta_xyy - 2*ux*uy*eta_yzz - 2*ux*uz*eta_yyz - 4*uy*uz*eta_xyz + ux*uz^2*eta_yy + ux*uy^2*eta_zz + 2*uy*uz^2*eta_xy + 2*uy^2*uz*eta_xz + 4*ux*uy*uz*eta_yz - 4*rho*ux*uy^2*uz^2 - (1/2)*uy^2*uz^2*sigma_x - ux*(uz^2*uy*sigma_y + uy^2*uz*sigma_z)) + (3*uy*uz^2 + 2*uy)*g4 + (3*uy^2*uz + 2*uz)*g5 + 6*ux*uy*uz*g6 + ((3/4)*ux*uz^2 - (1/4)*ux)*g7 + ((3/4)*ux*uz^2 - (3/2)*ux*uy^2 - (1/2)*ux)*g8 + ((3/4)*ux*uz^2 + (3/4)*ux*uy^2 + ux)*g9 + (-(3/2)*uy^2 - (3/2)*uz^2 - 2)*g10 - 3*ux*uy*g11 - 3*ux*uz*g12 + ((1/2)*uy^2 - (1/2)*uz^2)*g13 + ux*uy*g14 + ux*uz*g15 - 4*uy*uz*g16 + (1/2)*ux*g17 - ux*g18 + 2*uz*g21 + 2*uy*g22"}
g24: {line: 676, printed: "(omega24/8)*(-eta_xxyzz + 2*ux*eta_xyzz + 2*uz*eta_xxyz + uy*eta_xxzz - ux^2*eta_yzz - uz^2*eta_xxy - 2*ux*uy*eta_xzz - 2*uy*uz*eta_xxz - 4*ux*uz*eta_xyz + uy*uz^2*eta_xx + ux^2*uy*eta_zz + 2*ux*uz^2*eta_xy + 2*ux^2*uz*eta_yz + 4*ux*uy*uz*eta_xz - 4*rho*ux^2*uy*uz^2 - (1/2)*ux^2*uz^2*sigma_y - uy*(ux*uz^2*sigma_x + ux^2*uz*sigma_z)) + (3*ux*uz^2 + 2*ux)*g4 + 6*ux*uy*uz*g5 + (3*ux^2*uz + 2*uz)*g6 + ((3/4)*uy*uz^2 + (1/2)*uy)*g7 + ((3/4)*uy*uz^2 - (3/2)*ux^2*uy - (1/2)*uy)*g8 + ((3/4)*uy*uz^2 + (3/4)*ux^2*uy + uy)*g9 - 3*ux*uy*g10 + (-(3/2)*ux^2 - (3/2)*uz^2 - 2)*g11 - 3*uy*uz*g12 + ux*uy*g13 + ((1/2)*ux^2 - (1/2)*uz^2)*g14 - uy*uz*g15 - 4*ux*uz*g16 + (1/2)*uy*g17 + (1/2)*uy*g18 - (1/2)*uy*g19 + 2*uz*g20 + 2*ux*g22"}
g25: {line: 696, printed: "(omega25/8)*(-eta_xxyyz + 2*ux*eta_xyyz + 2*uy*eta_xxyz + uz*eta_xxyy - ux^2*eta_yyz - uy^2*eta_xxz - 2*ux*uz*eta_xyy - 2*uy*uz*eta_xxy - 4*ux*uy*eta_xyz + uy^2*uz*eta_xx + ux^2*uz*eta_yy + 2*ux*uy^2*eta_xz + 2*ux^2*uy*eta_yz + 4*ux*uy*uz*eta_xy - 4*rho*ux^2*uy^2*uz - (1/2)*ux^2*uy^2*sigma_z - uz*(ux*uy^2*sigma_x + ux^2*uy*sigma_y)) + 6*ux*uy*uz*g4 + (3*ux*uy^2 + 2*ux)*g5 + (3*ux^2*uy + 2*uy)*g6 + ((3/4)*uy^2*uz - (3/4)*ux^2*uz)*g7 + ((3/4)*uy^2*uz + (3/4)*ux^2*uz + uz)*g8 + ((3/4)*uy^2*uz + (3/4)*ux^2*uz + uz)*g9 - 3*ux*uz*g10 - 3*uy*uz*g11 + (-(3/2)*ux^2 - (3/2)*uy^2 - 2)*g12 - ux*uz*g13 - uy*uz*g14 + ((1/2)*ux^2 - (1/2)*uy^2)*g15 - 6*ux*uy*g16 + (1/2)*uz*g17 + (1/2)*uz*g18 + (1/2)*uz*g19 + 2*uy*g20 + 2*ux*g21"}
g26: {line: 718, printed: "(omega26/8)*(-eta_xxyyzz + 2*(ux*eta_xyyzz + uy*eta_xxyzz + uz*eta_xxyyz) - (ux^2*eta_yyzz + uy^2*eta_xxzz + uz^2*eta_xxyy) - 4*(ux*uy*eta_xyzz + ux*uz*eta_xyyz + uy*uz*eta_xxyz) + 2*(ux^2*uy*eta_yzz + ux*uy^2*eta_xzz + ux^2*uz*eta_yyz + ux*uz^2*eta_xyy + uy^2*uz*eta_xxz + uy*uz^2*eta_xxy) + 8*ux*uy*uz*eta_xyz - (uy^2*uz^2*eta_xx + ux^2*uz^2*eta_yy + ux^2*uy^2*eta_zz) - 4*ux*uy*uz*(uz*eta_xy + uy*eta_xz + ux*eta_yz) + 5*rho*ux^2*uy^2*uz^2 + kpost_xx*kpost_yy*kpost_zz + ux*uy*uz*(ux*uy*sigma_z + ux*uz*sigma_y + uy*uz*sigma_x)) + (-4*ux*uy - 6*ux*uy*uz^2)*g4 + (-4*ux*uz - 6*ux*uy^2*uz)*g5 + (-4*uy*uz - 6*ux^2*uy*uz)*g6 + ((1/2)*ux^2 - (1/2)*uy^2 + (3/4)*ux^2*uz^2 - (3/4)*uy^2*uz^2)*g7 + ((1/2)*ux^2 + (1/2)*uy^2 - uz^2 - (3/4)*uy^2*uz^2 - (3/4)*ux^2*uz^2 + (3/2)*ux^2*uy^2)*g8 + (-ux^2 - uy^2 - uz^2 - (3/4)*ux^2*uy^2 - (3/4)*ux^2*uz^2 - (3/4)*uy^2*uz^2 - 1)*g9 + (3*ux*uy^2 + 3*ux*uz^2 + 4*ux)*g10 + (3*ux^2*uy + 3*uy*uz^2 + 4*uy)*g11 + (3*ux^2*uz + 3*uy^2*uz + 4*uz)*g12 + (ux*uz^2 - ux*uy^2)*g13 + (uy*uz^2 - ux^2*uy)*g14 + (uy^2*uz - ux^2*uz)*g15 + 8*ux*uy*uz*g16 + (-(1/2)*ux^2 - (1/2)*uy^2 - (1/2)*uz^2 - 1)*g17 + (ux^2 - (1/2)*uy^2 - (1/2)*uz^2)*g18 + ((1/2)*uy^2 - (1/2)*uz^2)*g19 - 4*uy*uz*g20 - 4*ux*uz*g21 - 4*ux*uy*g22 + 2*ux*g23 + 2*uy*g24 + 2*uz*g25"}

# Post-collision central moments
kpost_xx: {line: 615, printed: "(eta_xx + 6*g7 + 6*g8 + 6*g9) - rho*ux^2 - Fx*ux"}
kpost_yy: {line: 616, printed: "(eta_yy - 6*g7 + 6*g8 + 6*g9) - rho*uy^2 - Fy*uy"}
kpost_zz: {line: 617, printed: "(eta_xx - 12*g8 + 6*g9) - rho*uz^2 - Fz*uz"}

# Post-collision populations
post0: {line: 759, printed: "f0 + (g0 - 2*g9 + 4*g17 - 8*g26) + S0"}
post1: {line: 760, printed: "f1 + (g0 + g1 + g7 + g8 - g9 - 4*g10 - 4*g18 + 4*g23 + 4*g26) + S1"}
post2: {line: 762, printed: "f2 + (g0 - g1 + g7 + g8 - g9 + 4*g10 - 4*g18 - 4*g23 + 4*g26) + S2"}
post3: {line: 764, printed: "f3 + (g0 + g2 - g7 + g8 - g9 - 4*g11 + 2*g18 - 2*g19 + 4*g24 + 4*g26) + S3"}
post4: {line: 767, printed: "f4 + (g0 - g2 - g7 + g8 - g9 + 4*g11 + 2*g18 - 2*g19 - 4*g24 + 4*g26) + S4"}
post5: {line: 770, printed: "f5 + (g0 + g3 - 2*g8 - g9 - 4*g12 + 2*g18 + 2*g19 + 4*g25 + 4*g26) + S5"}
post6: {line: 773, printed: "f6 + (g0 - g3 - 2*g8 - g9 + 4*g12 + 2*g18 + 2*g19 - 4*g25 + 4*g26) + S6"}
post7: {line: 776, printed: "f7 + (g0 + g1 + g2 + g4 + 2*g8 - g10 - g11 + g13 + g14 - g17 + g18 + g19 - 2*g22 - 2*g23 - 2*g24 - 2*g26) + S7"}
post8: {line: 779, printed: "f8 + (g0 - g1 + g2 - g4 + 2*g8 + g10 - g11 - g13 + g14 - g17 + g18 + g19 + 2*g22 + 2*g23 - 2*g24 - 2*g26) + S8"}
post9: {line: 782, printed: "f9 + (g0 + g1 - g2 - g4 + 2*g8 - g10 + g11 + g13 - g14 - g17 + g18 + g19 + 2*g22 - 2*g23 + 2*g24 - 2*g26) + S9"}
post10: {line: 785, printed: "f10 + (g0 - g1 - g2 + g4 + 2*g8 + g10 + g11 - g13 - g14 - g17 + g18 + g19 - 2*g22 + 2*g23 + 2*g24 - 2*g26) + S10"}
post11: {line: 788, printed: "f11 + (g0 + g1 + g3 + g5 + g7 - g8 - g10 - g12 - g13 + g15 - g17 + g18 - g19 - 2*g21 - 2*g23 - 2*g25 - 2*g26) + S11"}
post12: {line: 791, printed: "f12 + (g0 - g1 + g3 - g5 + g7 - g8 + g10 - g12 + g13 + g15 - g17 + g18 - g19 + 2*g21 + 2*g23 - 2*g25 - 2*g26) + S12"}
post13: {line: 794, printed: "f13 + (g0 + g1 - g3 - g5 + g7 - g8 - g10 + g12 - g13 - g15 - g17 + g18 - g19 + 2*g21 - 2*g23 + 2*g25 - 2*g26) + S13"}
post14: {line: 797, printed: "f14 + (g0 - g1 - g3 + g5 + g7 - g8 + g10 + g12 + g13 - g15 - g17 + g18 - g19 - 2*g21 + 2*g23 + 2*g25 - 2*g26) + S14"}
post15: {line: 800, printed: "f15 + (g0 + g2 + g3 + g6 - g7 - g8 - g11 - g12 - g14 - g15 - g17 - 2*g18 - 2*g20 - 2*g24 - 2*g25 - 2*g26) + S15"}
post16: {line: 803, printed: "f16 + (g0 - g2 + g3 - g6 - g7 - g8 + g11 - g12 + g14 - g15 - g17 - 2*g18 + 2*g20 + 2*g24 - 2*g25 - 2*g26) + S16"}
post17: {line: 806, printed: "f17 + (g0 + g2 - g3 - g6 - g7 - g8 - g11 + g12 - g14 + g15 - g17 - 2*g18 + 2*g20 - 2*g24 + 2*g25 - 2*g26) + S17"}
post18: {line: 809, printed: "f18 + (g0 - g2 - g3 + g6 - g7 - g8 + g11 + g12 + g14 + g15 - g17 - 2*g18 - 2*g20 + 2*g24 + 2*g25 - 2*g26) + S18"}
post19: {line: 812, printed: "f19 + (g0 + g1 + g2 + g3 + g4 + g5 + g6 + g9 + 2*g10 + 2*g11 + 2*g12 + g16 + g17 + g20 + g21 + g22 + g23 + g24 + g25 + g26) + S19"}
post20: {line: 816, printed: "f20 + (g0 - g1 + g2 + g3 - g4 - g5 + g6 + g9 - 2*g10 + 2*g11 + 2*g12 - g16 + g17 + g20 - g21 - g22 - g23 + g24 + g25 + g26) + S20"}
post21: {line: 820, printed: "f21 + (g0 + g1 - g2 + g3 - g4 + g5 - g6 + g9 + 2*g10 - 2*g11 + 2*g12 - g16 + g17 - g20 + g21 - g22 + g23 - g24 + g25 + g26) + S21"}
post22: {line: 824, printed: "f22 + (g0 - g1 - g2 + g3 + g4 - g5 - g6 + g9 - 2*g10 - 2*g11 + 2*g12 + g16 + g17 - g20 - g21 + g22 - g23 - g24 + g25 + g26) + S22"}
post23: {line: 828, printed: "f23 + (g0 + g1 + g2 - g3 + g4 - g5 - g6 + g9 + 2*g10 + 2*g11 - 2*g12 - g16 + g17 - g20 - g21 + g22 + g23 + g24 - g25 + g26) + S23"}
post24: {line: 832, printed: "f24 + (g0 - g1 + g2 - g3 - g4 + g5 - g6 + g9 - 2*g10 + 2*g11 - 2*g12 + g16 + g17 - g20 + g21 - g22 - g23 + g24 - g25 + g26) + S24"}
post25: {line: 836, printed: "f25 + (g0 + g1 - g2 - g3 - g4 - g5 + g6 + g9 + 2*g10 - 2*g11 - 2*g12 + g16 + g17 + g20 - g21 - g22 + g23 - g24 - g25 + g26) + S25"}
post26: {line: 840, printed: "f26 + (g0 - g1 - g2 - g3 + g4 + g5 + g6 + g9 - 2*g10 - 2*g11 - 2*g12 - g16 + g17 + g20 + g21 + g22 - g23 - g24 - g25 + g26) + S26"}
