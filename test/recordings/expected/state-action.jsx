it('state-action', async () => {
  const user = userEvent.setup();
  const { container } = render(<Details />);
  await user.click(screen.getByRole('button', { name: 'Show' }));
  expect(container.querySelector('p')).toHaveTextContent(/^Two items$/);
})

// With `state-action` banned:
it('state-action', () => {
  const ref = React.createRef();
  const { container } = render(<Details ref={ref} />);
  act(() => {
    ref.current.open();
  });
  expect(container.querySelector('p')).toHaveTextContent(/^Two items$/);
})
