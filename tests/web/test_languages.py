"""Every language has every key, with the values that the English has. No browser is needed."""

import re

import pytest

from support import ROOT

WEB = ROOT / "handlers" / "web"
STRING = r'''("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')'''
OTHERS = sorted(path.stem for path in (WEB / "languages").glob("*.js")
                if path.stem not in ("en", "index"))


def catalog(language, part):
    source = (WEB / "languages" / f"{language}.js").read_text()
    body = re.search(rf"^export const {part} = {{(.*?)^}};", source, re.M | re.S)[1]
    return dict(re.findall(rf'^  "([^"]+)":\s+{STRING},$', body, re.M))


def servers_english():
    source = (ROOT / "registry" / "rules" / "wording.h").read_text()
    rows = re.findall(r'^WORDING\(\w+,\s+"(\w+)",\s+"(\w+)",(.*?)\)$', source, re.M | re.S)
    assert len(rows) == source.count("\nWORDING(")
    return {f"{code}.{case}": template for code, case, template in rows}


def values_by_key(templates):
    return {key: set(re.findall(r"{(\w+)}", template))
            for key, template in templates.items() if "#" not in key}


@pytest.mark.parametrize("language", OTHERS)
def test_no_key_or_value_is_missing_or_left_over(language):
    assert values_by_key(catalog(language, "page")) == values_by_key(catalog("en", "page"))
    assert values_by_key(catalog(language, "server")) == values_by_key(servers_english())
    assert f'"./{language}.js"' in (WEB / "languages" / "index.js").read_text()


def test_the_page_uses_every_key_and_no_other():
    keys = values_by_key(catalog("en", "page")).keys()
    code = "".join(path.read_text() for folder in ("lib", "student")
                   for path in (WEB / folder).glob("*.js"))
    assert set(re.findall(r'\bt\("([^"]+)"', code)) <= keys
    built = [re.sub(r"\\\$\\{.*?\\}", r"\\w+", re.escape(key))
             for key in re.findall(r"`(\w+\.\$\{[^`]*)`", code)]
    assert [key for key in keys if f'"{key}"' not in code
            and not any(re.fullmatch(pattern, key) for pattern in built)] == []
