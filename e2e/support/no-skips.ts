/** In CI a skipped test fails the run. */
export default class NoSkips {
  skipped = false;

  onTestEnd(_test, result) {
    this.skipped ||= result.status === 'skipped';
  }

  async onEnd() {
    if (!process.env.CI || !this.skipped) return undefined;
    console.error('A test was skipped, which CI does not allow.');
    return { status: 'failed' };
  }

  printsToStdio() {
    return false;
  }
}
