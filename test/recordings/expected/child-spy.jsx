it('child-spy', () => {
  trackerSpy = jest.spyOn(partsModule, 'Tracker');
  render(<Cart amount={3} />);
  expect(lastProps(trackerSpy).page).toBe('cart');
})

// With `child-spy` banned:
it('child-spy', () => {
  renderTracked(<Cart amount={3} />);
  expect(getByComponent(Tracker).props.page).toBe('cart');
})
