"""Characters that read as something else: twins of Latin letters, and blanks.

Stored band keys depend on these tables, so they live here and not in a library that may change.
"""

# Lower case only. A letter whose capital has the Latin look (в, н, т) folds like its capital,
# so that real Russian and Greek still match through case.
_TWINS = {
    "a": "аαɑꭺꓮ",
    "b": "вβьƅᏼꓐ",
    "c": "сϲⲥꮯꓚ",
    "d": "ԁꭰꓓ",
    "e": "еεҽꭼꓰ",
    "f": "ϝꓝ",
    "g": "ɡցԍꮐꓖ",
    "h": "нһηհꮋꓧ",
    "i": "іιıɩꭵꓲ",
    "j": "јϳȷꭻꓙ",
    "k": "кκĸꮶꓗ",
    "l": "ӏǀꮮꓡ",
    "m": "мμꮇꓟ",
    "n": "νոꓠ",
    "o": "оοօⲟꓳ",
    "p": "рρⲣꮲꓑ",
    "q": "ԛզ",
    "r": "ꭱꓣ",
    "s": "ѕꮪꓢ",
    "t": "тτꭲꓔ",
    "u": "սʋꓴ",
    "v": "ѵꮩꓦ",
    "w": "ԝѡꮃꓪ",
    "x": "хχꓫ",
    "y": "уүυꓬ",
    "z": "ζꮓꓜ",
}
LATIN_TWIN = {twin: letter for letter, twins in _TWINS.items() for twin in twins}

# Greek small letters that look like another Latin letter than their capitals do.
AMONG_LATIN = {"ν": "v", "υ": "u", "η": "n", "γ": "y"}

# As wide as a space, but letters or symbols to Unicode, and so to a naive checker.
BLANKS = frozenset("\u2800\u3164\uffa0\u115f\u1160")

# No width at all, though not in Unicode's category of format characters.
NO_WIDTH = frozenset("\u034f\u17b4\u17b5\u180b\u180c\u180d")
