// A course page's script, written against the first release. It returns what it saw.
(async () => {
  const { tickscope } = window;
  const events = [{ at: 1, label: "One" }, { at: "2500ms" }, { at: 4, priority: -1 }];
  const brief = ({ time, events, pending }) => [time, events, pending];
  const seen = [brief(await tickscope.load(JSON.stringify({ tickscope: 1, list: { events } })))];
  seen.push(brief(await tickscope.step()), brief(await tickscope.step(2)), brief(await tickscope.back(1)));
  seen.push(brief(await tickscope.runUntil(1.5)));
  const link = await tickscope.link();
  seen.push(brief(await tickscope.runToEnd()), brief(await tickscope.load(link)), brief(await tickscope.state()));
  seen.push(Object.keys(await tickscope.state()).filter((key) => ["fingerprint", "results"].includes(key)).sort());
  seen.push(await tickscope.step(-1).catch((error) => error instanceof Error));
  return seen;
})();
