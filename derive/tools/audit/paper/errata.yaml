# The misprints in d3q27.yaml and d3q15.yaml. Each replaces `printed`, which must occur once in its formula, by
# `corrected`. `momentforge verify` fails unless these are exactly the changes that make the formulas right.

- id: D3Q27.g16
  printed: (3/2)*(uz*g4 + uy*g5 + uz*g6)
  corrected: (3/2)*(uz*g4 + uy*g5 + ux*g6)
  remark: The last term has uz for ux.

- id: D3Q27.g17
  printed: (1/2)*(-2*ux^2 - 2*uy^2 - uz^2 - 4)*g9
  corrected: (1/2)*(-2*ux^2 - 2*uy^2 - 2*uz^2 - 4)*g9
  remark: In the factor of g9, uz² lacks a 2.

- id: D3Q27.g18
  printed: 2*uz^2*uy*sigma_y))
  corrected: 2*uz^2*uy*sigma_y)
  remark: A round bracket closes that was never opened.

- id: D3Q27.g18
  printed: (1/4)*(-2*ux^2 + uy^2 + 2*uz^2)*g9
  corrected: (1/4)*(-2*ux^2 + uy^2 + uz^2)*g9
  remark: In the factor of g9, uz² has a 2 too many.

- id: D3Q27.g19
  printed: (1/4)*(-3*uy^2 - 8)*g9
  corrected: (1/4)*(-3*uy^2 + 3*uz^2)*g9
  remark: The factor of g9 has −8 for 3uz².

- id: D3Q27.g23
  printed: ((3/4)*ux*uz^2 - (1/4)*ux)*g7
  corrected: (-(3/4)*ux*uz^2 - (1/2)*ux)*g7
  remark: In the factor of g7, the first term has the wrong sign and the second is half its size.

- id: D3Q27.g25
  printed: 6*ux*uy*g16
  corrected: 4*ux*uy*g16
  remark: The factor of g16 has 6 for 4.

- id: D3Q27.kpost_zz
  printed: (eta_xx - 12*g8 + 6*g9)
  corrected: (eta_zz - 12*g8 + 6*g9)
  remark: The first term has the subscript xx for zz.
