import re
import subprocess

from support import BUILD, ROOT, assert_no_sanitizer_report, environment


def test_every_command_in_the_registrars_guide_works(tmp_path):
    blocks = re.findall(r"^```sh\n(.*?)^```", (ROOT / "docs/registrar.md").read_text(), re.M | re.S)
    path = {"PATH": f"{BUILD.millennium.parent}:/usr/bin:/bin"}
    result = subprocess.run(["sh", "-exc", "".join(blocks)], cwd=tmp_path, env=environment(path),
                            capture_output=True, text=True, timeout=120)
    assert_no_sanitizer_report(result.stderr)
    assert result.returncode == 0, result.stderr
    assert "completed\tMA101 B+\ncompleted\tCS-101 IP\n" in result.stdout
    assert result.stdout.endswith("student\tsection\treason\n")
