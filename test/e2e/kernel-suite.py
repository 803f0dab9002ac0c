"""Jupyter's own test suite for kernels."""

import unittest

import jupyter_kernel_test


class Tidelab(jupyter_kernel_test.KernelTests):
    kernel_name = "tidelab"
    language_name = "typescript"
    file_extension = ".ts"
    code_hello_world = 'console.log("hello, world")'
    code_stderr = 'console.error("oh")'
    completion_samples = [{"text": "Math.hyp", "matches": ["hypot"]}]
    complete_code_samples = ["1", "const a = [1, 2];"]
    incomplete_code_samples = ["function f() {", "const a = [1,"]
    code_generate_error = 'throw new Error("no")'
    code_execute_result = [{"code": "6 * 7", "result": "42"}, {"code": "null", "result": "null"}]
    code_display_data = [
        {"code": 'import { compactStars, display } from "tidelab"; display(compactStars)', "mime": "text/html"}
    ]
    code_inspect_sample = "parseFloat"


class Restart(unittest.TestCase):
    def test_a_restarted_kernel_has_forgotten_its_variables(self):
        manager, client = jupyter_kernel_test.start_new_kernel(kernel_name="tidelab")
        self.addCleanup(manager.shutdown_kernel)
        self.addCleanup(client.stop_channels)

        def status_of(code):
            return client.execute(code, reply=True, timeout=60)["content"]["status"]

        self.assertEqual([status_of("const a = 1;"), status_of("a")], ["ok", "ok"])
        manager.restart_kernel()
        client.wait_for_ready(timeout=60)
        self.assertEqual([status_of("a"), status_of("1")], ["error", "ok"])


if __name__ == "__main__":
    unittest.main(verbosity=2)
