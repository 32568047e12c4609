import { spawnSync } from 'node:child_process';

const TOOLS = {
  java: {
    probe: ['javac', '-version'],
    install: 'a JDK, version 17 (Debian: apt-get install openjdk-17-jdk-headless)',
  },
  maven: { probe: ['mvn', '-version'], install: 'Maven (Debian: apt-get install maven)' },
  apt: { probe: ['apt-get', '--version'], install: "Debian or Ubuntu, whose packages supply MIT's Kerberos" },
  python: {
    probe: ['python3', '-c', 'import venv, ensurepip'],
    install: 'Python 3 with venv (Debian: apt-get install python3-venv)',
  },
};

/** Whether a suite must be skipped for want of tools; it says what to install. In CI a missing tool fails. */
export function lacks(...tools) {
  const missing = tools.filter((tool) => spawnSync(TOOLS[tool].probe[0], TOOLS[tool].probe.slice(1)).status !== 0);
  if (missing.length === 0) return false;
  const message = `To run this suite, install ${missing.map((tool) => TOOLS[tool].install).join(' and ')}.`;
  if (process.env.CI) throw new Error(message);
  console.warn(`Skipped. ${message}`);
  return true;
}
