"""The letters that a model must know to read a language. It would drop any other without a word."""

from collections.abc import Container

_ARABIC = "ابتثجحخدذرزسشصضطظعغفقلمنو"
_DEVANAGARI = "अआइईउऊऋएऐओऔकखगघचछजझञटठडढणतथदधनपफबभमयरलवशषसहािीुूृेैोौंः्"
_CYRILLIC = "абвгдежзклмнопрстуфхцчш"

# By Tesseract's code: the everyday letters, in lower case, beyond a to z. Chinese, Japanese and Korean have
# no closed set to check.
_LETTERS = {
    "afr": "áèéêëîïôöû",
    "ara": _ARABIC + "ءآأؤإئةكهىي",
    "aze": "çəğıİöşü",
    "bel": _CYRILLIC + "ёійўыьэюя",
    "bos": "čćđšž",
    "bul": _CYRILLIC + "ийщъьюя",
    "cat": "àçèéíïòóúü",
    "ces": "áčďéěíňóřšťúůýž",
    "cym": "âêîïôûŵŷ",
    "dan": "æøå",
    "deu": "äöüß",
    "ell": "αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώ",
    "est": "äõöüšž",
    "eus": "ñ",
    "fas": _ARABIC + "آپچژکگهی",
    "fil": "ñ",
    "fin": "äöå",
    "fra": "àâçèéêëîïôœùû",
    "gle": "áéíóú",
    "glg": "áéíñóúü",
    "hin": _DEVANAGARI + "़ँ",
    "hrv": "čćđšž",
    "hun": "áéíóöőúüű",
    "isl": "áæðéíóöúýþ",
    "ita": "àèéìòù",
    "kaz": _CYRILLIC + "әғийқңөұүһыіэюя",
    "kir": _CYRILLIC + "ёийңөүыэюя",
    "kmr": "çêîşû",
    "lav": "āčēģīķļņšūž",
    "lit": "ąčęėįšųūž",
    "ltz": "äéëü",
    "mar": _DEVANAGARI + "ळ",
    "mkd": _CYRILLIC + "ѓѕијљњќџ",
    "mlt": "àċèġħìòùż",
    "mon": _CYRILLIC + "ёийөүъыьэюя",
    "mri": "āēīōū",
    "nep": _DEVANAGARI + "ँङ",
    "nld": "èéëïö",
    "nor": "æøå",
    "oci": "àáçèéíïòóúü",
    "pol": "ąćęłńóśźż",
    "por": "àáâãçéêíóôõú",
    "pus": _ARABIC + "پټځڅچډړژږښکګڼهيیېۍئ",
    "que": "ñ",
    "ron": "ăâîșț",
    "rus": _CYRILLIC + "ёийщъыьэюя",
    "san": _DEVANAGARI + "ङऽ",
    "slk": "áäčďéíĺľňóôŕšťúýž",
    "slv": "čšž",
    "snd": _ARABIC + "ٻڀٿٽٺپڄڃچڇڌڏڊڍڙڦڪکگڳڱڻهي",
    "spa": "áéíñóúü",
    "sqi": "çë",
    "srp": _CYRILLIC + "ђијљњћџ",
    "srp_latn": "čćđšž",
    "swe": "äöå",
    "tam": "அஆஇஈஉஊஎஏஐஒஓகஙசஞடணதநபமயரலவழளறனாிீுூெேை்",
    "tat": _CYRILLIC + "әҗийңөүһыьэюя",
    "tel": "అఆఇఈఉఊఎఏఐఒఓకఖగఘచజటడణతథదధనపఫబభమయరలళవశషసహాిీుూెేైొోం్",
    "tgk": _CYRILLIC + "ёғиӣйқӯҳҷъэюя",
    "tgl": "ñ",
    "tha": "กขคฆงจฉชซญฎฏฐณดตถทธนบปผฝพฟภมยรลวศษสหอฮะัาำิีึืุูเแโใไ็่้๊๋์",
    "tur": "çğıİöşü",
    "uig": "ئاەبپتجچخدرزژسشغفقكگڭلمنھوۇۆۈۋېىي",
    "ukr": _CYRILLIC + "ґєиіїйщьюя",
    "urd": _ARABIC + "آپٹچڈڑژکگںہھیے",
    "vie": "àáảãạăằắẳẵặâầấẩẫậđèéẻẽẹêềếểễệìíỉĩịòóỏõọôồốổỗộơờớởỡợùúủũụưừứửữựỳýỷỹỵ",
}


def missing_letters(code: str, known: Container[str]) -> list[str]:
    """Those of the language, in either case, that are not among the `known` ones."""
    lower = _LETTERS.get(code, "")
    capitals = (letter.upper() for letter in lower if len(letter.upper()) == 1)
    return [letter for letter in dict.fromkeys((*lower, *capitals)) if letter not in known]
