it('test-id', () => {
  render(<Cart amount={3} data-testid="cart" />);
  expect(screen.getByTestId('cart')).toHaveClass('cart');
})

// With `test-id` banned:
it('test-id', () => {
  const { container } = render(<Cart amount={3} />);
  expect(container.firstChild).toHaveClass('cart');
})
