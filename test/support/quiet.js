// Mutated input earns hundreds of warnings. Importing this keeps Flintframe's off the terminal, and lets others through.
const printers = process.listeners('warning');
process.removeAllListeners('warning').on('warning', warning => {
  if (warning.name !== 'FlintframeWarning') for (const print of printers) print(warning);
});
