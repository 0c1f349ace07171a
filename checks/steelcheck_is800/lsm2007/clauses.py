"""The formulas of IS 800:2007, in N and mm. Each takes numbers or arrays."""

import math

import numpy as np

from steelcheck import Constant, Real, step

from ..mechanics.actions import PI

GAMMA_M0 = Constant("γm0", 1.10)
GAMMA_M1 = Constant("γm1", 1.25)
GAMMA_MB = Constant("γmb", 1.25)
ROOT_3 = Constant("√3", math.sqrt(3))

STOCKY = 0.4
IMPERFECTION = {"a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
# Table 12, then the Kf method, by (single fastener, fixed gusset).
TABLE_12 = {
    (False, True): (0.20, 0.35, 20),
    (False, False): (0.70, 0.60, 5),
    (True, True): (0.75, 0.35, 20),
    (True, False): (1.25, 0.50, 60),
}
KF_CONSTANTS = {
    (False, True): (0.798, 0.563, -2.072),
    (False, False): (0.401, 0.420, -1.040),
    (True, True): (0.418, 0.547, -1.400),
    (True, False): (0.374, 0.415, -2.072),
}


def epsilon(fy: Real) -> Real:
    """Table 2."""
    return step("ε", np.sqrt(250 / fy), clause="Table 2")


def web_limits(eps: Real, r1: Real, r2: Real) -> tuple[Real, Real, Real]:
    """Table 2: d/tw of a plastic, compact and semi-compact web, for r1 and r2 of 0 or more."""
    return (
        np.maximum(84 / (1 + r1), 42) * eps,
        np.maximum(105 / (1 + 1.5 * r1), 42) * eps,
        np.maximum(126 / (1 + 2 * r2), 42) * eps,
    )


def yield_strength(Ag: Real, fy: Real) -> Real:
    """6.2: Tdg."""
    return step("Tdg", Ag * fy / GAMMA_M0, "kN", "6.2", "Yield of the gross section")


def rupture_strength(An: Real, fu: Real, alpha: Real = 0.9, clause: str = "6.3.1") -> Real:
    """6.3.1 and 6.3.2: Tdn; with `alpha`, the shortcut of 6.3.3."""
    return step("Tdn", alpha * An * fu / GAMMA_M1, "kN", clause, "Rupture of the net section")


def shear_lag_factor(w: Real, t: Real, fy: Real, fu: Real, bs: Real, Lc: Real) -> Real:
    """6.3.3: β, within the bounds of Amendment 1."""
    beta = step("β0", 1.4 - 0.076 * (w / t) * (fy / fu) * (bs / Lc), clause="6.3.3")
    most = step("βmax", 0.9 * fu * GAMMA_M0 / (fy * GAMMA_M1), clause="6.3.3")
    return step("β", np.maximum(np.minimum(beta, most), 0.7), clause="6.3.3")


def lagged_rupture_strength(Anc: Real, Ago: Real, beta: Real, fy: Real, fu: Real) -> Real:
    """6.3.3: Tdn of a section connected by part of itself."""
    strength = 0.9 * Anc * fu / GAMMA_M1 + beta * Ago * fy / GAMMA_M0
    return step("Tdn", strength, "kN", "6.3.3", "Rupture with shear lag")


def block_shear_strength(Avg: Real, Avn: Real, Atg: Real, Atn: Real, fy: Real, fu: Real) -> Real:
    """6.4.1: Tdb."""
    first = step("Tdb1", Avg * fy / (ROOT_3 * GAMMA_M0) + 0.9 * Atn * fu / GAMMA_M1, "kN", "6.4.1")
    second = step("Tdb2", 0.9 * Avn * fu / (ROOT_3 * GAMMA_M1) + Atg * fy / GAMMA_M0, "kN", "6.4.1")
    return step("Tdb", np.minimum(first, second), "kN", "6.4.1", "Block shear")


def relative_slenderness(KL_r: Real, fy: Real, E: Real, axis: str = "") -> Real:
    """7.1.2.1: λ."""
    return step(f"λ{axis}", KL_r / PI * np.sqrt(fy / E), clause="7.1.2.1")


def reduction_factor(lam: Real, alpha: Real, axis: str = "", clause: str = "7.1.2.1") -> Real:
    """7.1.2.1 and 8.2.2: χ."""
    phi = step(f"φ{axis}", 0.5 * (1 + alpha * (lam - 0.2) + lam**2), clause=clause)
    return step(f"χ{axis}", np.minimum(1 / (phi + np.sqrt(phi**2 - lam**2)), 1), clause=clause)


def compressive_stress(lam: Real, curve: str, fy: Real, axis: str = "") -> Real:
    """7.1.2.1: fcd."""
    alpha = step(f"α{axis}", IMPERFECTION[curve], clause="Table 7", title=f"Buckling class {curve}")
    chi = reduction_factor(lam, alpha, axis)
    return step(f"fcd{axis and ','}{axis}", chi * fy / GAMMA_M0, "MPa", "7.1.2.1")


def angle_slenderness(lam_vv: Real, lam_phi: Real, single: bool, fixed: bool) -> Real:
    """7.5.1.2: λe of an angle loaded through one leg."""
    k1, k2, k3 = TABLE_12[single, fixed]
    row = f"{'One bolt' if single else 'Two bolts or welds'}, {'fixed' if fixed else 'hinged'}"
    return step("λe", np.sqrt(k1 + k2 * lam_vv**2 + k3 * lam_phi**2), clause="Table 12", title=row)


def angle_factor(lam_aa: Real, lam_phi: Real, single: bool, fixed: bool) -> Real:
    """Kf of the 2025 draft, 14.5.1.2. Very thin legs would turn it negative, so it has a floor."""
    k1, k2, k3 = KF_CONSTANTS[single, fixed]
    return step("Kf", np.maximum(k1 + k2 * lam_aa - abs(k3) * lam_phi, 0.01), clause="Kf method")


def bending_strength(Z: Real, Ze: Real, fy: Real, cap: float = 1.2, axis: str = "") -> Real:
    """8.2.1.2: Md, where Z is βb·Zp."""
    return step(f"Md{axis}", np.minimum(Z, cap * Ze) * fy / GAMMA_M0, "kNm", "8.2.1.2")


def lateral_slenderness(Z: Real, Zec: Real, fy: Real, Mcr: Real) -> Real:
    """8.2.2: λLT, with Zec to the extreme compression fibre."""
    return step("λLT", np.sqrt(np.minimum(Z, 1.2 * Zec) * fy / Mcr), clause="8.2.2")


def lateral_reduction(lam: Real, alpha: Real) -> Real:
    """8.2.2: χLT, which is 1 below a slenderness of 0.4."""
    phi = step("φLT", 0.5 * (1 + alpha * (lam - 0.2) + lam**2), clause="8.2.2")
    chi = np.where(lam < STOCKY, 1, 1 / (phi + np.sqrt(phi**2 - lam**2)))
    return step("χLT", chi, clause="8.2.2")


def shear_strength(Av: Real, stress: Real, axis: str = "") -> Real:
    """8.4: Vd, where `stress` is fy/√3 or τb."""
    return step(f"Vd{axis}", Av * stress / GAMMA_M0, "kN", "8.4")


def shear_buckling_coefficient(c_d: Real) -> Real:
    """8.4.2.2: Kv, for stiffeners at c/d."""
    return step("Kv", np.where(c_d < 1, 4 + 5.35 / c_d**2, 5.35 + 4 / c_d**2), clause="8.4.2.2")


def shear_buckling_stress(d_tw: Real, Kv: Real, fy: Real, E: Real) -> Real:
    """8.4.2.2 a: τb by the simple post-critical method."""
    critical = step("τcr", Kv * PI**2 * E / (12 * (1 - 0.3**2) * d_tw**2), "MPa", "8.4.2.2")
    lam = step("λw", np.sqrt(fy / (ROOT_3 * critical)), clause="8.4.2.2")
    stocky, inelastic = np.less_equal(lam, 0.8), np.less(lam, 1.2)
    share = np.where(stocky, 1, np.where(inelastic, 1 - 0.8 * (lam - 0.8), 1 / lam**2))
    return step("τb", share * fy / ROOT_3, "MPa", "8.4.2.2")


def high_shear_strength(Md: Real, Mfd: Real, V_Vd: Real, axis: str = "") -> Real:
    """9.2.2: Mdv of a plastic or compact section."""
    beta = step("βv", (2 * np.minimum(V_Vd, 1) - 1) ** 2, clause="9.2.2")
    return step(f"Mdv{axis}", np.where(V_Vd > 0.6, Md - beta * (Md - Mfd), Md), "kNm", "9.2.2")


def reduced_moments(kind: str, n: Real, az: float = 0.0, ay: float = 0.0) -> tuple[Real, Real]:
    """9.3.1.2: Mndz/Mdz and Mndy/Mdy. `az` and `ay` are the shares of area outside the flanges."""
    if kind == "rolled-i":
        return np.minimum(1.11 * (1 - n), 1), np.where(
            n <= 0.2, 1, np.minimum(1.56 * (1 - n) * (n + 0.6), 1)
        )
    if kind in ("chs", "plate"):
        both = np.minimum(1.04 * (1 - n**1.7), 1) if kind == "chs" else 1 - n**2
        return both, both
    major = np.minimum((1 - n) / (1 - 0.5 * az), 1)
    if kind == "welded-i":
        return major, np.where(n > az, 1 - ((n - az) / (1 - az)) ** 2, 1)
    return major, np.minimum((1 - n) / (1 - 0.5 * ay), 1)


def interaction_powers(kind: str, n: Real) -> tuple[Real, Real]:
    """Table 17: α1 on My, and α2 on Mz."""
    if kind in ("rolled-i", "welded-i"):
        return np.maximum(5 * n, 1), 2
    if kind == "chs":
        return 2, 2
    power = 1.73 + 1.8 * n**3 if kind == "plate" else 1.66 / np.maximum(1 - 1.13 * n**2, 1.66 / 6)
    return power, power


def effective_moment(M: Real, T: Real, Zec: Real, A: Real) -> Real:
    """9.3.2.1: Meff, with ψ = 0.8 since tension and moment may vary independently."""
    return step("Meff", np.maximum(M - 0.8 * T * Zec / A, 0), "kNm", "9.3.2.1")


def amplification(lam: Real, n: Real, axis: str) -> Real:
    """9.3.2.2: Ky or Kz. The floor of 0.8 acts only once the strut has failed."""
    factor = np.maximum(1 + np.minimum(lam - 0.2, 0.8) * n, 0.8)
    return step(f"K{axis}'", factor, clause="9.3.2.2", title="Amplification")


def lateral_amplification(lam_LT: Real, ny: Real, CmLT: Real) -> Real:
    """9.3.2.2: KLT."""
    factor = 1 - 0.1 * np.minimum(lam_LT, 1) * np.minimum(ny, 1) / (CmLT - 0.25)
    return step("KLT", factor, clause="9.3.2.2")


def buckling_interaction(
    n: tuple[Real, Real],
    m: tuple[Real, ...],
    lam: tuple[Real, Real, Real],
    Cm: tuple[Real, Real, Real],
) -> tuple[Real, Real]:
    """9.3.2.2: both expressions. n is P/Pd and m is M/Md; each is in the order y, z, then LT.

    The first takes the last of `m`, so that it may have the moment of its own run.
    """
    minor = amplification(lam[0], n[0], "y") * Cm[0] * m[0]
    first = n[0] + minor + lateral_amplification(lam[2], n[0], Cm[2]) * m[-1]
    second = n[1] + 0.6 * minor + amplification(lam[1], n[1], "z") * Cm[1] * m[1]
    return step("ratio", first, clause="9.3.2.2"), step("ratio", second, clause="9.3.2.2")


def bolt_shear_strength(fub: Real, area: Real, planes: int = 1) -> Real:
    """10.3.3: Vdsb."""
    return step(
        "Vdsb", fub * planes * area / (ROOT_3 * GAMMA_MB), "kN", "10.3.3", "One fastener in shear"
    )


def long_joint_factor(lj: Real, d: Real) -> Real:
    """10.3.3.1: βlj."""
    return step("βlj", np.clip(1.075 - lj / (200 * d), 0.75, 1), clause="10.3.3.1")


def long_grip_factor(lg: Real, d: Real) -> Real:
    """10.3.3.2: βlg."""
    return step("βlg", np.minimum(8 / (3 + lg / d), 1), clause="10.3.3.2")


def bolt_bearing_strength(
    d: Real, d0: Real, t: Real, fu: Real, fub: Real, e: Real, p: Real
) -> Real:
    """10.3.4: Vdpb. A single bolt has no pitch."""
    kb = np.minimum(np.minimum(e / (3 * d0), fub / fu), 1)
    kb = step("kb", kb if p is None else np.clip(p / (3 * d0) - 0.25, 0.01, kb), clause="10.3.4")
    return step("Vdpb", 2.5 * kb * d * t * fu / GAMMA_MB, "kN", "10.3.4", "One fastener in bearing")


def fillet_strength(size: Real, fu: Real, gamma_mw: Real = 1.25, lj: Real = 0) -> Real:
    """10.5.7: per mm of a fillet weld, in a joint lj long."""
    throat = step("tt", 0.7 * size, "mm", "10.5.3", "Throat")
    long = np.clip(1.2 - 0.2 * lj / (150 * throat), 0.6, 1)
    strength = throat * fu / (ROOT_3 * gamma_mw)
    if np.any(long < 1):
        strength = step("βlw", long, clause="10.5.7.3") * strength
    return step("qw", strength, "N/mm", "10.5.7")


def slab_thickness(w: Real, a: Real, b: Real, fy: Real) -> Real:
    """7.4.3.1: ts, for projections a ≥ b."""
    return step("ts", np.sqrt(2.5 * w * (a**2 - 0.3 * b**2) * GAMMA_M0 / fy), "mm", "7.4.3.1")
