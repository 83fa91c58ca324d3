/** Ends a run with one plain line that any CI can read. */
export default class Tally {
  onTestRunEnd(modules) {
    const states = modules.flatMap((module) =>
      [...module.children.allTests()].map((test) => test.result().state),
    );
    const count = (state) => `${states.filter((other) => other === state).length} ${state}`;
    console.log(["passed", "failed", "skipped"].map(count).join(", "));
  }
}
