it('child-spy', () => {
  const trackerSpy = jest.spyOn(partsModule, 'Tracker');
  render(<Cart amount={3} />);
  expect(lastProps(trackerSpy).page).toBe('cart');
  trackerSpy.mockRestore();
})

// With `child-spy` banned:
it('child-spy', () => {
  renderTracked(<Cart amount={3} />);
  expect(getByComponent(Tracker).props.page).toBe('cart');
})
