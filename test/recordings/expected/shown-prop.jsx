it('shown-prop, real-render', () => {
  render(<Cart amount={3} />);
  expect(within(screen.getByRole('status')).getByText('3')).toBeInTheDocument();
})

// With `shown-prop` banned:
it('shown-prop, real-render', () => {
  totalSpy = jest.spyOn(partsModule, 'Total');
  render(<Cart amount={3} />);
  expect(lastProps(totalSpy).amount).toBe(3);
})
