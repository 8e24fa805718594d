it('shown-prop, real-render', () => {
  render(<Cart amount={3} />);
  expect(within(screen.getByRole('status')).getByText('3')).toBeInTheDocument();
})

// With `real-render` banned:
it('shown-prop, real-render', () => {
  renderShallow(<Cart amount={3} />);
  expect(getByComponent(Total).props.amount).toBe(3);
})
