it('state-action', async () => {
  const user = userEvent.setup();
  render(<Details />);
  await user.click(screen.getByRole('button', { name: 'Show' }));
  expect(screen.getByText('Two items', { selector: 'p' })).toBeInTheDocument();
})

// With `state-action` banned:
it('state-action', () => {
  const ref = React.createRef();
  render(<Details ref={ref} />);
  act(() => {
    ref.current.open();
  });
  expect(screen.getByText('Two items', { selector: 'p' })).toBeInTheDocument();
})
