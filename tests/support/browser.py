"""What tests in a real browser share. The fixture `page` is in tests/report/conftest.py."""

HOSTILE = [
    "<script>console.error(1)</script>",
    '"><img src=x onerror=console.error(2)>',
    "</title></svg><b>{{ 7 * 7 }}&amp;",
]


def fits_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 700})
    return page.evaluate("document.documentElement.scrollWidth") <= 360
