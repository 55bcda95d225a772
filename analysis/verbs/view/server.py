"""Serving the page to this machine alone, without a request to any other."""

import os
import socket
import sys
import warnings
from collections.abc import Callable
from importlib.util import find_spec
from types import FrameType, ModuleType

from ....scenarios.errors import ScenarioError
from ...options import whole_option
from .controls import ViewControls

HOST = "127.0.0.1"

_NEEDED = ("altair", "solara", "solara_assets", "starlette", "uvicorn")
_APP = "_retailsim_live_market"
_SOLARA = {
    "SOLARA_APP": _APP,
    "SOLARA_MODE": "production",
    "SOLARA_TELEMETRY_MIXPANEL_ENABLE": "false",
    # Scripts and fonts come from the package solara-assets, with no address to fall back on.
    "SOLARA_ASSETS_PROXY": "true",
    "SOLARA_ASSETS_CDN": "",
    "SOLARA_THEME_SHOW_BANNER": "false",
    "SOLARA_THEME_LOADER": "plain",
    "SOLARA_THEME_TITLE": "retailsim",
    "SOLARA_KERNEL_CULL_TIMEOUT": "10m",  # how long a page that has gone silent keeps its market
}


def require_extra() -> None:
    """Refuse to start without the packages that the page needs."""
    if not all(map(find_spec, _NEEDED)):
        remedy = "In retailsim's folder, run: pip install '.[view]'"
        raise ScenarioError(f"The live market needs the extra 'view'. {remedy}")


def listen(port: int) -> socket.socket:
    """Take a port of the loopback address, or with 0 any that is free."""
    try:
        return socket.create_server((HOST, whole_option("port", port, 0, 65_535)))
    except OSError as error:
        reason = os.strerror(error.errno).lower() if error.errno else str(error)
        remedy = "Choose another with --port, or any free one with --port 0."
        raise ScenarioError(f"Cannot use port {port}: {reason}. {remedy}") from None


def serve(controls: ViewControls, listener: socket.socket, announce: Callable[[str], None]) -> None:
    """Serve the page, and announce its address. Ctrl-C then ends the process."""
    os.environ.update(_SOLARA)  # Solara reads its settings once, as it is imported
    warnings.filterwarnings("ignore", message="Cookies with samesite")  # it concerns iframes
    import uvicorn
    from starlette.middleware.trustedhost import TrustedHostMiddleware

    _register(controls)
    from solara.server.starlette import app

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            announce(f"http://{HOST}:{listener.getsockname()[1]}/")

        def handle_exit(self, sig: int, frame: FrameType | None) -> None:
            os._exit(0)  # there is nothing to save, and a solver's thread would hold up the exit

    # Another site must not reach the page by pointing a name of its own at this machine.
    guarded = TrustedHostMiddleware(app, allowed_hosts=[HOST, "localhost"])
    Server(uvicorn.Config(guarded, log_level="warning")).run([listener])


def _register(controls: ViewControls) -> None:
    """Solara takes its page from a module, which it finds by name."""
    from .page import LiveMarket

    module = sys.modules[_APP] = ModuleType(_APP)
    vars(module).update(__file__=__file__, Page=LiveMarket(controls))
