it('like-markup', () => {
  render(<Cart amount={3} />);
  expect(screen.getByRole('heading', { level: 2, name: 'Your cart' })).toHaveAttribute('style', 'color: red;');
})

// With `like-markup` banned:
it('like-markup', () => {
  renderTracked(<Cart amount={3} />);
  expect(propsOf(screen.getByRole('heading', { level: 2, name: 'Your cart' })).style).toEqual({ color: 'red' });
})
