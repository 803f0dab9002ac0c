// Written for any Node that can load a module at all, so that an old one gets this sentence and not a syntax error.

const [major, minor] = process.versions.node.split(".").map(Number);

// Cells load ES modules with `require`, which came to these two lines of Node at these versions.
if (!(major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19))) {
  console.error(
    `tidelab needs Node 20.19 or 22.12 or later, but this is Node ${process.versions.node}: install the current LTS release from https://nodejs.org, or run "conda install -c conda-forge nodejs".`,
  );
  process.exit(1);
}
