package render

import (
	"fmt"
	"image"
	"image/color"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// Unpaintable returns the characters of text that [PNG] has no font for on this
// machine.
func Unpaintable(text string) string {
	var f fonts
	runes := []rune(text)
	slices.Sort(runes)
	return string(slices.DeleteFunc(slices.Compact(runes), func(r rune) bool { return !unicode.IsGraphic(r) || f.face(r, 10) != nil }))
}

// fonts finds a font for each character: the built-in one, and then the
// installed ones, which it opens only as far as it must.
type fonts struct {
	open   []*opentype.Font
	unread []string
	faces  map[faceKey]font.Face
}

type faceKey struct {
	font *opentype.Font
	size float64
}

// face returns a face that has r, or nil.
func (f *fonts) face(r rune, size float64) font.Face {
	if f.faces == nil {
		builtIn, _ := opentype.Parse(goregular.TTF) // it is part of the program
		f.open, f.faces = []*opentype.Font{builtIn}, map[faceKey]font.Face{}
	}
	for i := 0; i < len(f.open) || f.openNext(); i++ {
		if glyph, err := f.open[i].GlyphIndex(nil, r); err != nil || glyph == 0 {
			continue
		}
		key := faceKey{f.open[i], size}
		if f.faces[key] == nil {
			f.faces[key], _ = opentype.NewFace(key.font, &opentype.FaceOptions{Size: size, DPI: 72}) // it never fails
		}
		if _, _, _, _, ok := f.faces[key].Glyph(fixed.Point26_6{}, r); ok { // not so in a colour font
			return f.faces[key]
		}
	}
	return nil
}

// openNext opens one more installed font, if any is left.
func (f *fonts) openNext() bool {
	if f.unread == nil {
		f.unread = installedFonts()
	}
	for len(f.unread) > 0 {
		data, err := os.ReadFile(f.unread[0])
		if f.unread = f.unread[1:]; err != nil {
			continue
		}
		if collection, err := opentype.ParseCollection(data); err == nil {
			if first, err := collection.Font(0); err == nil {
				f.open = append(f.open, first)
				return true
			}
		}
	}
	return false
}

// installedFonts lists upright fonts of normal weight that are known for covering
// many scripts. It is never nil.
func installedFonts() []string {
	wide := []string{"dejavusans.", "notosans", "droidsansfallback", "wqy", "unifont", "arial unicode", "pingfang", "hiragino", "applesdgothic", "msyh.", "msgothic", "malgun.", "segoeui.", "seguisym"}
	home, _ := os.UserHomeDir() // without one, its folders are simply not found
	paths := []string{}
	for _, root := range []string{
		"/usr/share/fonts", "/usr/local/share/fonts", filepath.Join(home, ".local/share/fonts"),
		"/System/Library/Fonts", "/Library/Fonts", filepath.Join(os.Getenv("WINDIR"), "Fonts"),
	} {
		_ = filepath.WalkDir(root, func(path string, _ fs.DirEntry, _ error) error { // a missing folder has no fonts
			name := strings.ToLower(filepath.Base(path))
			styled := strings.HasPrefix(name, "noto") && !strings.Contains(name, "-regular")
			if !styled && slices.ContainsFunc(wide, func(prefix string) bool { return strings.HasPrefix(name, prefix) }) {
				paths = append(paths, path)
			}
			return nil
		})
	}
	return paths
}

// text paints s centred on a point of its baseline.
func (c *canvas) text(s string, at point, size float64, paint color.Color) {
	type piece struct {
		text string
		face font.Face
	}
	var pieces []piece
	var width fixed.Int26_6
	for _, r := range s {
		p := piece{string(r), c.fonts.face(r, size*c.scale)}
		if p.face == nil {
			p = piece{fmt.Sprintf("‹%X›", r), c.fonts.face('0', size*c.scale*0.6)}
		}
		pieces, width = append(pieces, p), width+font.MeasureString(p.face, p.text)
	}
	at = c.pixel(at)
	pen := font.Drawer{Dst: c.image, Src: image.NewUniform(paint), Dot: fixed.Point26_6{X: fixed.Int26_6(64*at.x) - width/2, Y: fixed.Int26_6(64 * at.y)}}
	for _, p := range pieces {
		pen.Face = p.face
		pen.DrawString(p.text)
	}
}
