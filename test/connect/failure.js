/** Asserts that a promise rejects with an error of this class, and gives the error. */
export async function rejectsWith(t, errorClass, promise, message) {
  const error = await t.throwsAsync(promise, message && { message });
  t.is(error.errorClass, errorClass);
  return error;
}
