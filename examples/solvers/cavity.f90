! The lid-driven cavity at Re 100. It prints ux / lid speed up the centre line.
!
!   npx momentforge generate d2q9 --target fortran --stream aa --out .
!   gfortran -O2 d2q9.f90 cavity.f90 -o cavity && ./cavity
program cavity
  use, intrinsic :: iso_fortran_env, only: int8
  use d2q9_kernel, only: wp, q, start, step, read_state
  implicit none

  ! A ring of solid cells surrounds the fluid.
  integer, parameter :: side = 47, last = side + 1, steps = 10000
  integer(int8), parameter :: fluid = 0, wall = 1, moving = 2
  real(wp), parameter :: lid = 0.1_wp, viscosity = lid * side / 100, omega = 1 / (3 * viscosity + 0.5_wp)
  real(wp), parameter :: force(2) = 0

  real(wp), save :: f(0:last, 0:last, q)
  real(wp) :: state(0:last, 0:last, 3) ! rho, ux, uy
  integer(int8) :: cells(0:last, 0:last)
  integer :: n, y

  cells = wall
  cells(1:side, 1:side) = fluid
  cells(:, last) = moving
  state = 0
  state(:, :, 1) = 1
  state(:, last, 2) = lid

  call start(f, .false., cells, shape(cells), force, omega, state)
  do n = 0, steps - 1
    call step(f, mod(n, 2) == 1, cells, shape(cells), force, omega, state)
  end do
  call read_state(f, mod(steps, 2) == 1, cells, shape(cells), force, omega, state)

  do y = 1, side
    print '(f7.5, f9.5)', (y - 0.5_wp) / side, state(last / 2, y, 2) / lid
  end do
end program cavity
