export const style = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --line: #dde1e6; --text: #1c2128; --faint: #59636e;
  --plain: #1a7f4b; --spy: #0f7b8a; --helper: #2f6fd0; --left: #b35900; --failed: #c4262e;
  --added: #dcf7e4; --removed: #ffe9e7;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f1318; --card: #171c23; --line: #2e3640; --text: #e4e9ef; --faint: #9aa5b1;
    --plain: #46bf7d; --spy: #4cc3d4; --helper: #6ba5f7; --left: #eda04b; --failed: #ff7b78;
    --added: #16331f; --removed: #3d1d20;
  }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.5 system-ui, sans-serif; }
main { max-width: 1200px; margin: auto; padding: 28px 20px; display: grid; gap: 16px; grid-template-columns: minmax(0, 1fr); }
h1 { margin: 0; font-size: 24px; line-height: 1.25; }
h2 { margin: 0 0 2px; font-size: 16px; }
p { margin: 4px 0; }
p, li, .name, .place { overflow-wrap: anywhere; }
ul { margin: 4px 0 0; padding-left: 20px; }
code { font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace; }
section, .tile { background: var(--card); border: 1px solid var(--line); border-radius: 8px; padding: 14px 16px; }
.hint, .place, figcaption, .tile span, .figure, header p { color: var(--faint); }
.hint, .place, figcaption { font-size: 13px; }
.plain { --tone: var(--plain); }
.spy { --tone: var(--spy); }
.helper { --tone: var(--helper); }
.left { --tone: var(--left); }
.shared { --tone: color-mix(in srgb, var(--left) 35%, transparent); }
.failures { border-color: var(--failed); }
.tiles { display: grid; gap: 12px; grid-template-columns: repeat(auto-fit, minmax(104px, 1fr)); }
.tile b { display: block; font-size: 26px; line-height: 1.2; color: var(--tone, inherit); }
.charts { display: grid; gap: 16px; grid-template-columns: repeat(auto-fit, minmax(min(440px, 100%), 1fr)); }
.key { margin-right: 12px; white-space: nowrap; }
.key::before { content: ''; display: inline-block; width: 10px; height: 10px; margin-right: 5px; border-radius: 2px; background: var(--tone); }
.rows { max-height: 335px; overflow-y: auto; margin: 8px -6px 0; }
.row {
  display: grid; grid-template-columns: minmax(0, 3fr) minmax(0, 2fr) 7.5em; gap: 2px 10px; align-items: center;
  width: 100%; padding: 4px 6px; border: 0; border-radius: 4px; background: none; color: inherit;
  font: inherit; font-size: 14px; text-align: left; cursor: pointer;
}
.row:hover, summary:hover { background: var(--page); }
.label { overflow-wrap: anywhere; line-height: 1.3; }
.figure { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.bar { display: flex; height: 12px; gap: 1px; }
.bar i { background: var(--tone); border-radius: 2px; min-width: 2px; }
.filters { display: flex; flex-wrap: wrap; gap: 8px; margin: 8px 0; }
input, select, #more { font: inherit; color: inherit; background: var(--card); border: 1px solid var(--line); border-radius: 6px; padding: 6px 10px; }
input { flex: 3 1 240px; min-width: 0; }
select { flex: 1 1 140px; min-width: 0; }
#more { margin-top: 12px; cursor: pointer; }
details { border-top: 1px solid var(--line); }
summary { display: grid; grid-template-columns: 76px minmax(0, 1fr) fit-content(45%); gap: 0 10px; align-items: baseline; padding: 7px 4px; cursor: pointer; }
.badge { color: var(--tone); border: 1px solid; border-radius: 10px; font-size: 12px; text-align: center; }
.finding { margin: 4px 4px 10px; padding: 2px 12px; border-left: 3px solid var(--left); font-size: 14px; }
.listings { display: grid; gap: 12px; margin: 0 4px 14px; grid-template-columns: repeat(auto-fit, minmax(min(400px, 100%), 1fr)); }
figure { margin: 0; display: flex; flex-direction: column; }
pre { flex: 1; margin: 2px 0 0; padding: 8px 0; background: var(--page); border-radius: 6px; tab-size: 2; white-space: pre-wrap; overflow-wrap: anywhere; }
pre span { display: block; padding: 0 10px 0 calc(10px + 4ch); text-indent: -4ch; }
.added { background: var(--added); }
.removed { background: var(--removed); }
@media (max-width: 640px) {
  main { padding: 16px 10px; }
  .row { grid-template-columns: minmax(0, 1fr) auto; }
  .row .bar { grid-column: 1 / -1; order: 1; }
  summary { grid-template-columns: 76px minmax(0, 1fr); }
  .place { grid-column: 2; }
}
`;
