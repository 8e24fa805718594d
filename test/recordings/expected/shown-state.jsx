it('shown-state', async () => {
  const user = userEvent.setup();
  const { container } = render(<Details />);
  await user.click(screen.getByRole('button', { name: 'Show' }));
  expect(container.querySelector('p')).toBeInTheDocument();
})

// With `shown-state` banned:
it('shown-state', async () => {
  const user = userEvent.setup();
  const ref = React.createRef();
  render(<Details ref={ref} />);
  await user.click(screen.getByRole('button', { name: 'Show' }));
  expect(ref.current.state.isOpen).toBe(true);
})
