// Fails if the Khronos validator has an error or a warning for this GLB file.
const validator = require('gltf-validator');
const bytes = require('node:fs').readFileSync(process.argv[2]);

validator.validateBytes(new Uint8Array(bytes)).then(({ issues }) => {
  if (issues.numErrors + issues.numWarnings > 0) {
    console.error(issues.messages.filter((message) => message.severity <= 1).slice(0, 5));
    process.exit(1);
  }
});
