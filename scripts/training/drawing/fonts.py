"""The open fonts that training pages are drawn in, as Debian installs them."""

from functools import cache
from pathlib import Path

from rlplugin.core.errors import MissingDependencyError

PACKAGES = (
    "culmus fonts-arphic-ukai fonts-arphic-uming fonts-beng-extra fonts-breip fonts-bwht fonts-cmu "
    "fonts-comic-neue fonts-crosextra-carlito fonts-dancingscript fonts-dejavu-core fonts-dejavu-extra "
    "fonts-deva-extra fonts-dkg-handwriting fonts-ebgaramond fonts-ecolier-court fonts-farsiweb "
    "fonts-freefont-ttf fonts-gargi fonts-guru-extra fonts-hosny-amiri fonts-humor-sans fonts-ipafont-gothic "
    "fonts-ipafont-mincho fonts-kacst fonts-kacst-one fonts-kaushanscript fonts-kristi fonts-liberation "
    "fonts-lohit-beng-bengali fonts-lohit-deva fonts-lohit-guru fonts-lohit-taml fonts-nakula fonts-nanum "
    "fonts-noto-cjk fonts-noto-core fonts-ocr-b fonts-open-sans fonts-roboto-unhinted fonts-rufscript "
    "fonts-sahadeva fonts-samyak-deva fonts-sarai fonts-sil-annapurna fonts-sil-harmattan fonts-sil-lateef "
    "fonts-sil-scheherazade fonts-sjfonts fonts-urw-base35 fonts-wqy-microhei fonts-wqy-zenhei "
    "hunspell-ar hunspell-bn hunspell-he hunspell-hi hunspell-ru wamerican"
)

# `cursive` and `typewriter` are Latin. The others are named for their script.
_NAMES = {
    "latin": (
        "LiberationSerif-Regular LiberationSerif-Bold LiberationSerif-Italic LiberationSans-Regular "
        "LiberationSans-Bold LiberationSans-Italic LiberationMono-Regular DejaVuSans DejaVuSans-Bold "
        "DejaVuSerif DejaVuSansCondensed DejaVuSansMono Carlito-Regular Carlito-Bold FreeMono FreeSans "
        "FreeSerif NotoSerif-Regular NotoSans-Regular C059-Roman C059-Bold P052-Roman URWBookman-Light "
        "URWGothic-Book NimbusSans-Regular NimbusSans-Bold NimbusRoman-Regular NimbusSansNarrow-Regular "
        "NimbusSansNarrow-Bold ComicNeue-Regular ComicNeue-Bold cmunrm cmunss EBGaramond12-Regular "
        "OpenSans-Regular OpenSans-Light Roboto-Regular Roboto-Black"
    ),
    "typewriter": (
        "FreeMono FreeMonoBold LiberationMono-Regular LiberationMono-Bold NimbusMonoPS-Regular "
        "NimbusMonoPS-Bold DejaVuSansMono DejaVuSansMono-Bold cmuntt OCRB"
    ),
    "cursive": (
        "dkg dkgIt Breip DancingScript-Regular Ecolier-court Humor-Sans KaushanScript-Regular Kristi "
        "Rufscript010 Delphine SteveHand Z003-MediumItalic BecauseWeBuild-Regular BecauseWeLearn-Regular"
    ),
    "arabic": (
        "Amiri-Regular Amiri-Bold NotoNaskhArabic-Regular NotoNaskhArabic-Bold NotoSansArabic-Regular "
        "NotoKufiArabic-Regular NotoNastaliqUrdu-Regular Scheherazade-Regular Lateef-Regular "
        "Harmattan-Regular KacstOne KacstBook KacstPen KacstLetter KacstFarsi nazli nazlib homa DejaVuSans"
    ),
    "devanagari": (
        "Lohit-Devanagari Gargi nakula sahadeva Samyak-Devanagari Sarai AnnapurnaSIL-Regular "
        "AnnapurnaSIL-Bold NotoSansDevanagari-Regular NotoSansDevanagari-Bold NotoSerifDevanagari-Regular "
        "NotoSerifDevanagari-Bold chandas1-2 kalimati FreeSans FreeSerif"
    ),
    "bengali": (
        "Lohit-Bengali NotoSansBengali-Regular NotoSansBengali-Bold NotoSerifBengali-Regular "
        "NotoSerifBengali-Bold Mukti JamrulNormal LikhanNormal FreeSans FreeSerif"
    ),
    "gurmukhi": (
        "Lohit-Gurmukhi NotoSansGurmukhi-Regular NotoSansGurmukhi-Bold NotoSerifGurmukhi-Regular "
        "NotoSerifGurmukhi-Bold Saab FreeSans FreeSerif"
    ),
    "chinese": "NotoSansCJK-Regular NotoSansCJK-Bold NotoSerifCJK-Regular wqy-zenhei wqy-microhei uming ukai",
    "japanese": "NotoSansCJK-Regular NotoSerifCJK-Regular NotoSerifCJK-Bold ipag ipam",
    "korean": "NotoSansCJK-Regular NotoSerifCJK-Regular NanumGothic NanumMyeongjo NanumBarunGothicBold",
    "hebrew": (
        "NotoSansHebrew-Regular NotoSerifHebrew-Regular NotoSansHebrew-Bold DavidCLM-Medium "
        "FrankRuehlCLM-Medium MiriamCLM-Book NachlieliCLM-Light DejaVuSans FreeSerif FreeSans"
    ),
    "cyrillic": (
        "LiberationSerif-Regular LiberationSerif-Bold LiberationSans-Regular DejaVuSerif DejaVuSans "
        "NotoSerif-Regular FreeSerif FreeMono cmunrm Roboto-Regular"
    ),
    "tamil": "Lohit-Tamil NotoSansTamil-Regular NotoSerifTamil-Regular FreeSerif",
    "gujarati": "NotoSansGujarati-Regular NotoSerifGujarati-Regular",
    "thai": "NotoSansThai-Regular NotoSerifThai-Regular",
}
FONTS = {group: names.split() for group, names in _NAMES.items()}

# Faces that nothing is trained on, for validation. The scripts that are not named have too few to spare.
_HELD_OUT_NAMES = {
    "latin": (
        "cmunbmr cmunbx cmunorm cmunobx cmunti cmunssdc DejaVuSerifCondensed RobotoCondensed-Regular "
        "OpenSans-CondBold URWBookman-Demi URWGothic-Demi P052-Italic NimbusRoman-Bold EBGaramond08-Regular"
    ),
    "typewriter": "cmunbtl cmunvt NanumGothicCoding",
    "cursive": "BecauseWeConnect-Regular BecauseWeCreate-Regular BecauseWeMentor-Regular",
    "arabic": "KacstNaskh KacstOffice KacstScreen titr",
    "devanagari": "samanata FreeSerifBold",
    "hebrew": "HadasimCLM-Regular SimpleCLM-Medium",
    "korean": "NanumSquareR",
}
HELD_OUT_FONTS = FONTS | {group: names.split() for group, names in _HELD_OUT_NAMES.items()}


def font_path(name: str) -> Path:
    if name not in _installed():
        raise MissingDependencyError(f"the font {name} is missing: apt-get install {PACKAGES}")
    return _installed()[name]


@cache
def _installed() -> dict[str, Path]:
    return {path.stem: path for path in sorted(Path("/usr/share/fonts").rglob("*.[ot]t[fc]"))}
