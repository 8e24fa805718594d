it('drop-flush', async () => {
  render(<Price load={() => Promise.resolve('Ten')} />);
  expect(await screen.findByRole('heading', { level: 3, name: 'Ten' })).toHaveClass('price');
})

// With `drop-flush` banned:
it('drop-flush', async () => {
  render(<Price load={() => Promise.resolve('Ten')} />);
  await flushPromises();
  expect(await screen.findByRole('heading', { level: 3, name: 'Ten' })).toHaveClass('price');
})
