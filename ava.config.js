export default {
  files: ['test/**/*.test.js', '!test/spark', '!test/browser', '!test/package'],
  // A zone with a half-hour offset and daylight saving shows any leak of the host's zone.
  environmentVariables: { TZ: 'America/St_Johns' },
  timeout: '5m',
};
