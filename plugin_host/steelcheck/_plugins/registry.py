"""Loading plugins, and collecting what they offer in an order that does not depend on loading."""

import importlib.util
import sys
from collections.abc import Container, Iterable
from dataclasses import dataclass, field, replace
from importlib.metadata import entry_points
from os import PathLike
from pathlib import Path
from typing import Any

import pluggy

from .._base.errors import STOPS, InputError, describe, nearest
from .._base.parameters import Parameter, Vocabulary
from .._checking.check import Check
from .._model.code import Code
from .._model.parameters import HOST_PARAMETERS
from .._reading.input import Reader
from .._results.writer import Writer
from .._sections.catalogue import Catalogue
from .._version import __version__
from . import hooks
from .mistakes import unknown_codes, unmarked_hooks

_OURS = ("steelcheck_adapters", "steelcheck_is800")

# Each kind of offer, its type, and the attribute that must be unique.
_OFFERS: dict[str, tuple[type, str]] = {
    "readers": (Reader, "name"),
    "writers": (Writer, "extension"),
    "catalogues": (Catalogue, "name"),
    "codes": (Code, "name"),
    "checks": (Check, "id"),
    "parameters": (Parameter, "name"),
}


@dataclass
class Plugin:
    name: str
    version: str
    offers: dict[str, list[Any]] = field(default_factory=dict)
    error: str = ""
    part_of: str = ""
    """The plugin that it is listed under, and disabled with."""
    slips: list[tuple[str, str]] = field(default_factory=list)
    """What is amiss though it loaded, each with the id of the check at fault, if there is one."""
    ours: bool = False

    def is_among(self, names: Container[str]) -> bool:
        return self.name in names or self.part_of in names


class Registry:
    """One run's plugins: those installed, and `extra` modules, objects or paths of .py files."""

    def __init__(self, extra: Iterable[object] = ()) -> None:
        self._manager = pluggy.PluginManager("steelcheck")
        self._manager.add_hookspecs(hooks)
        self.plugins: list[Plugin] = []
        self.files: list[Path] = []
        """The plugins' own files."""
        self.notes: list[str] = []
        waiting = [(_name_of(item), item) for item in extra]
        self._load_installed(waiting)
        for name, item in waiting:
            self._load_extra(name, item)
        self.plugins.sort(key=lambda plugin: plugin.name)
        self._refuse_duplicates()
        self.readers: dict[str, Reader] = self._named("readers")
        self.writers: dict[str, Writer] = self._named("writers")
        self.catalogues: dict[str, Catalogue] = self._named("catalogues")
        self.codes: dict[str, Code] = self._named("codes")
        declared = [*HOST_PARAMETERS, *(item for _, item in self._offered("parameters"))]
        self.parameters = Vocabulary(item for item in declared if not item.table)
        self.tables = {
            table: Vocabulary(item for item in declared if item.table == table)
            for table in sorted({item.table for item in declared} - {""})
        }
        codes = [code.name for code in self.codes.values()]
        for one in self.plugins:
            found = ((unknown_codes(c, codes), c.id) for c in one.offers.get("checks", ()))
            one.slips += [(text, name) for text, name in found if text]
        for plugin, check in self._offered("checks"):
            for name in check.parameters:
                if not self.parameters.find(name):
                    raise InputError(
                        f"Plugin '{plugin}': check '{check.id}' reads the parameter '{name}', "
                        "which no plugin declares. Declare it in steelcheck_parameters."
                    )

    def checks(self, code: str, disabled: Container[str] = ()) -> list[tuple[str, Check]]:
        """The checks of a code, each with its plugin's name."""
        found = [
            (plugin, check)
            for plugin in self.plugins
            if not plugin.is_among(disabled)
            for check in plugin.offers.get("checks", ())
            if (not check.codes or code in check.codes) and check.id not in disabled
        ]
        found.sort(key=lambda pair: (pair[0].part_of or pair[0].name, pair[1].rank))
        return [(plugin.name, check) for plugin, check in found]

    def load_failures(self, disabled: Container[str] = ()) -> list[str]:
        """A sentence for each way in which a plugin does not do all that it was meant to."""
        failures = []
        for plugin in self.plugins:
            if not plugin.is_among(disabled):
                texts = [f"failed to load ({plugin.error})"] if plugin.error else []
                texts += [text for text, check in plugin.slips if check not in disabled]
                failures += [f"Plugin '{plugin.name}' {text}" for text in texts]
        return failures

    def choose(self, kind: str, name: str) -> Any:
        """The reader, code or catalogue that the user named."""
        known = getattr(self, f"{kind}s")
        key = name.lower().replace(" ", "")
        if key not in known:
            broken = "".join(f" {text}." for text in self.load_failures())
            raise InputError(
                f"Unknown {'format' if kind == 'reader' else kind} '{name}'.{nearest(name, known)}"
                f" Choose from {', '.join(known)}.{broken}"
            )
        return known[key]

    def call(self, hook: str, disabled: Container[str], **arguments: object) -> list[str]:
        """Call each plugin's hook in order of name, and return a sentence for each that raised."""
        failures = []
        for plugin in self.plugins:
            if not plugin.error and not plugin.is_among(disabled):
                try:
                    self._call_one(plugin.name, hook, **arguments)
                except STOPS:
                    raise
                except BaseException as error:
                    failures.append(f"Plugin '{plugin.name}' raised in {hook} ({describe(error)})")
        return failures

    def having(self, hook: str) -> list[str]:
        """The names of the plugins that implement a hook."""
        found = getattr(self._manager.hook, hook).get_hookimpls()
        return sorted({one.plugin_name for one in found})

    def _call_one(self, name: str, hook: str, **arguments: object) -> list[Any]:
        others = [other for key, other in self._manager.list_name_plugin() if key != name]
        if name not in self.having(hook):
            return []
        return list(self._manager.subset_hook_caller(hook, others)(**arguments))

    def _load_installed(self, extra: list[tuple[str, object]]) -> None:
        """A firm's working copy, among `extra`, stands in for its installed module."""
        versions: dict[int, str] = {}
        for point in entry_points(group="steelcheck"):
            ours = point.module.partition(".")[0] in _OURS
            if point.dist and id(point.dist) not in versions:
                # Parsing a package's metadata is slow, and our own version is at hand.
                versions[id(point.dist)] = __version__ if ours else point.dist.version
            if not ours and (copies := [pair for pair in extra if pair[0] == point.value]):
                extra.remove(copies[0])
                self._load_extra(point.name, item := copies[0][1])
                if isinstance(item, str | PathLike):
                    self.notes.append(f"{item} is used in place of the installed '{point.name}'")
                continue
            plugin = self._add(point.name, versions.get(id(point.dist), ""))
            plugin.ours = ours
            try:
                self._register(plugin, point.load())
            except KeyboardInterrupt:
                raise
            except BaseException as error:
                plugin.error = describe(error)

    def _load_extra(self, name: str, item: object) -> None:
        path = Path(item) if isinstance(item, str | PathLike) else None
        plugin = self._add(name, "")
        try:
            module = _import_file(path) if path else item
            plugin.version = str(getattr(module, "__version__", ""))
            self._register(plugin, module)
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            raise InputError(
                f"{path or name}: the plugin failed to load ({describe(error)}). "
                "Mend it, or leave it out."
            ) from error

    def _add(self, name: str, version: str) -> Plugin:
        if any(plugin.name == name for plugin in self.plugins):
            raise InputError(f"Two plugins are named '{name}'. Rename or uninstall one.")
        self.plugins.append(Plugin(name, version))
        return self.plugins[-1]

    def _register(self, plugin: Plugin, module: object) -> None:
        try:
            self._manager.register(module, plugin.name)
            self._manager.check_pending()
            offers = {}
            for kind, (expected, _) in _OFFERS.items():
                answers = self._call_one(plugin.name, f"steelcheck_{kind}")
                offers[kind] = [item for answer in answers for item in answer]
                if not all(isinstance(item, expected) for item in offers[kind]):
                    raise TypeError(f"steelcheck_{kind} must return a list of {expected.__name__}")
        except BaseException:
            if self._manager.has_plugin(plugin.name):
                self._manager.unregister(name=plugin.name)
            raise
        offers["checks"] = list(map(_with_tuples, offers["checks"]))
        marked = [caller.name for caller in self._manager.get_hookcallers(module) or ()]
        plugin.slips = [(text, "") for text in unmarked_hooks(module, marked)]
        if file := getattr(module, "__file__", None):
            self.files.append(Path(file).absolute())
        plugin.offers, plugin.part_of = offers, str(getattr(module, "__part_of__", ""))

    def _offered(self, kind: str) -> list[tuple[str, Any]]:
        return [(one.name, item) for one in self.plugins for item in one.offers.get(kind, ())]

    def _named(self, kind: str) -> dict[str, Any]:
        attribute = _OFFERS[kind][1]
        return {getattr(item, attribute).lower(): item for _, item in self._offered(kind)}

    def _refuse_duplicates(self) -> None:
        codes = tuple(code.name for _, code in self._offered("codes")) or ("",)
        owners = {("parameters", item.name.lower(), item.table): "host" for item in HOST_PARAMETERS}
        for kind, (_, attribute) in _OFFERS.items():
            for plugin, item in self._offered(kind):
                name = getattr(item, attribute)
                scopes = (item.codes or codes) if kind == "checks" else [getattr(item, "table", "")]
                for scope in scopes:
                    # Plugins may share a check's id, each for its own kind of member.
                    key = (kind, name.lower(), f"{scope} {plugin}" if kind == "checks" else scope)
                    if key in owners:
                        raise InputError(
                            f"Plugins '{owners[key]}' and '{plugin}' both offer '{name}' among "
                            f"their {kind}. Rename one, or uninstall its plugin."
                        )
                    owners[key] = plugin


def _name_of(item: object) -> str:
    if isinstance(item, str | PathLike):
        return Path(item).stem
    return getattr(item, "__name__", type(item).__name__)


def _with_tuples(check: Check) -> Check:
    """`("length")` is a string, for want of a comma."""
    fields = ("covers", "parameters", "codes", "asked_by")
    lone = {name: value for name in fields if isinstance(value := getattr(check, name), str)}
    mended: dict[str, Any] = {name: (value,) if value else () for name, value in lone.items()}
    return replace(check, **mended) if mended else check


def _import_file(path: Path) -> object:
    spec = importlib.util.spec_from_file_location(f"steelcheck_plugin_{path.stem}", path)
    if spec is None or spec.loader is None:
        raise ImportError("a plugin file must end in .py")
    module = importlib.util.module_from_spec(spec)
    sys.modules[spec.name] = module
    spec.loader.exec_module(module)
    return module
