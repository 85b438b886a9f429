subroutine relax(next, now, n)
  integer, intent(in) :: n
  real, intent(in) :: now(n, n)
  real, intent(out) :: next(n, n)
  integer :: i, j
  do j = 1, n
    do i = 1, n
      if (i == 1 .or. i == n .or. j == 1 .or. j == n) then
        next(i, j) = now(i, j)
      else
        next(i, j) = 0.25 * (now(i - 1, j) + now(i + 1, j) + now(i, j - 1) + now(i, j + 1))
      end if
    end do
  end do
end subroutine
