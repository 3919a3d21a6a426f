"""The SymPy classes. Their derivatives are rules, in rules/derivative/."""

from defint.functions.base import SpecialFunction


class whitm(SpecialFunction):
    """whitm(kappa, mu, z): Whittaker's M."""

    nargs = 3
    _symbol = "M_{%s, %s}"


class whitw(SpecialFunction):
    """whitw(kappa, mu, z): Whittaker's W."""

    nargs = 3
    _symbol = "W_{%s, %s}"


class hyperu(SpecialFunction):
    """hyperu(a, b, z): Tricomi's confluent hypergeometric function U."""

    nargs = 3
    _symbol = "U"


class pcfd(SpecialFunction):
    """pcfd(nu, z): the parabolic cylinder function D."""

    nargs = 2
    _symbol = "D_{%s}"


class struveh(SpecialFunction):
    """struveh(nu, z): Struve's H."""

    nargs = 2
    _symbol = r"\mathbf{H}_{%s}"


class struvel(SpecialFunction):
    """struvel(nu, z): the modified Struve function L."""

    nargs = 2
    _symbol = r"\mathbf{L}_{%s}"


class lommels1(SpecialFunction):
    """lommels1(mu, nu, z): Lommel's s."""

    nargs = 3
    _symbol = "s_{%s, %s}"


class lommels2(SpecialFunction):
    """lommels2(mu, nu, z): Lommel's S."""

    nargs = 3
    _symbol = "S_{%s, %s}"


class ber(SpecialFunction):
    """ber(nu, z): Kelvin's ber."""

    nargs = 2
    _symbol = r"\operatorname{ber}_{%s}"


class bei(SpecialFunction):
    """bei(nu, z): Kelvin's bei."""

    nargs = 2
    _symbol = r"\operatorname{bei}_{%s}"


class ker(SpecialFunction):
    """ker(nu, z): Kelvin's ker."""

    nargs = 2
    _symbol = r"\operatorname{ker}_{%s}"


class kei(SpecialFunction):
    """kei(nu, z): Kelvin's kei."""

    nargs = 2
    _symbol = r"\operatorname{kei}_{%s}"


class angerj(SpecialFunction):
    """angerj(nu, z): Anger's function."""

    nargs = 2
    _symbol = r"\mathbf{J}_{%s}"


class webere(SpecialFunction):
    """webere(nu, z): Weber's function."""

    nargs = 2
    _symbol = r"\mathbf{E}_{%s}"


class appellf2(SpecialFunction):
    """appellf2(a, b1, b2, c1, c2, x, y): Appell's F2."""

    nargs = 7
    _symbol = "F_{2}"


class legenp(SpecialFunction):
    """legenp(nu, mu, x): Ferrers' function of the first kind, cut outside (-1, 1)."""

    nargs = 3
    _symbol = r"\mathsf{P}_{%s}^{%s}"


class legenq(SpecialFunction):
    """legenq(nu, mu, x): Ferrers' function of the second kind, cut outside (-1, 1)."""

    nargs = 3
    _symbol = r"\mathsf{Q}_{%s}^{%s}"


class legenp3(SpecialFunction):
    """legenp3(nu, mu, z): Legendre's function of the first kind, cut along z < 1."""

    nargs = 3
    _symbol = "P_{%s}^{%s}"


class legenq3(SpecialFunction):
    """legenq3(nu, mu, z): Legendre's function of the second kind, cut along z < 1."""

    nargs = 3
    _symbol = "Q_{%s}^{%s}"


class batemank(SpecialFunction):
    """batemank(nu, z): Bateman's k, which is whitw(nu/2, 1/2, 2*z)/gamma(nu/2 + 1)."""

    nargs = 2
    _symbol = "k_{%s}"
