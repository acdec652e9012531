"""Filling in a page's form as a browser would, from its HTML alone."""

from html.parser import HTMLParser

HTMX = {"HX-Request": "true"}


class HtmlForm(HTMLParser):
    def __init__(self, client, response):
        super().__init__()
        self.client, self.response = client, response
        self.text = response.content.decode()
        self.action, self.values, self._open = None, {}, None
        self.feed(self.text)

    @classmethod
    def open(cls, client, url):
        response = client.get(url, headers=HTMX)
        assert response.status_code == 200, response.content
        return cls(client, response)

    @property
    def status(self):
        return self.response.status_code

    def post(self, changes=None, do=None):
        data = self.values | (changes or {}) | ({"do": do} if do else {})
        return HtmlForm(self.client, self.client.post(self.action, data, headers=HTMX))

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "form":
            self.action = attrs.get("action")
        elif tag == "input" and (attrs.get("type") != "checkbox" or "checked" in attrs):
            self.values.setdefault(attrs.get("name"), []).append(attrs.get("value", ""))
        elif tag in ("select", "textarea") and "disabled" not in attrs:
            self._open = tag, self.values.setdefault(attrs["name"], [])
            self._open[1].append(None if tag == "select" else "")
        elif tag == "option" and self._open and (self._open[1][-1] is None or "selected" in attrs):
            self._open[1][-1] = attrs["value"]

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self._open[1][-1] += data.replace("\n", "\r\n")

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self._open = None
