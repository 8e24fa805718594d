it('screen', () => {
  document.body.appendChild(document.createElement('hr'));
  render(<Cart amount={3} />);
  expect(screen.getByRole('heading', { level: 2, name: 'Your cart' })).not.toHaveClass('open');
})

// With `screen` banned:
it('screen', () => {
  document.body.appendChild(document.createElement('hr'));
  const { container } = render(<Cart amount={3} />);
  expect(
    within(container).getByRole('heading', { level: 2, name: 'Your cart' }),
  ).not.toHaveClass('open');
})
