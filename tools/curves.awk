# Draws curves with error bars on a logarithmic y axis, as SVG.
# Variables: title, x_label, and log_x=1 for a logarithmic x axis too.
# Input: lines of "curve,x,y,low,high". A curve's points lie together and in order.

function log10(value) { return log(value) / log(10) }
function floor(value) { return int(value) - (value < int(value)) }
function across(value) { return 70 + 544 * (0.04 + 0.92 * (value - x_least) / (x_most - x_least)) }
function down(rate) {
    if (rate <= 0 || log10(rate) < y_least) return 400
    return 400 - 360 * (log10(rate) - y_least) / (y_most - y_least)
}
function text(left, top, anchor, words) {
    printf "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n", left, top, anchor, words
}
function stroke(path, colour, dashes) {
    printf "<path d=\"%s\" fill=\"none\" stroke=\"%s\" stroke-dasharray=\"%s\"/>\n", path, colour, dashes
}
function power(exponent) { return "10<tspan dy=\"-5\" font-size=\"10\">" exponent "</tspan>" }

BEGIN { FS = ","; x_least = y_least = 1e300; x_most = y_most = -1e300 }

$3 > 0 {
    if ($1 != name[curves]) name[++curves] = $1
    points++
    curve[points] = curves; x[points] = log_x ? log10($2) : $2 + 0
    y[points] = $3; low[points] = $4; high[points] = $5
    if (x[points] < x_least) x_least = x[points]
    if (x[points] > x_most) x_most = x[points]
    lowest = log10($4 > $3 / 10 ? $4 : $3 / 10)
    if (lowest < y_least) y_least = floor(lowest)
    if (log10($5) > y_most) y_most = -floor(-log10($5))
}

END {
    split("#0072B2 #D55E00 #000000", colours, " ")
    split("none,7 3,2 2.5", patterns, ",")
    print "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 640 480\" font-family=\"sans-serif\" font-size=\"13\">"
    print "<rect width=\"640\" height=\"480\" fill=\"#fff\"/>"
    text(342, 24, "middle", title)
    text(342, 440, "middle", x_label)
    print "<text transform=\"translate(20 220) rotate(-90)\" text-anchor=\"middle\">Block error rate</text>"
    for (decade = y_least; decade <= y_most; decade++) {
        stroke("M70 " down(10 ^ decade) "H614", "#ccc", "none")
        text(64, down(10 ^ decade) + 5, "end", power(decade))
    }
    for (i = 1; i <= points; i++) {
        if (!labelled[x[i]]++) {
            stroke("M" across(x[i]) " 40V400", "#ccc", "none")
            text(across(x[i]), 419, "middle", log_x ? power(x[i]) : x[i])
        }
    }
    stroke("M70 40H614V400H70z", "#000", "none")
    for (i = 1; i <= points; i++) {
        c = curve[i]
        left = across(x[i])
        line[c] = line[c] (line[c] == "" ? "M" : "L") left " " down(y[i])
        cap = "m-4 0h8m-4 0"
        if (low[i] != high[i]) {
            stroke("M" left " " down(high[i]) cap "V" down(low[i]) (down(low[i]) < 400 ? cap : ""), colours[c], "none")
        }
    }
    for (c = 1; c <= curves; c++) {
        stroke(line[c], colours[c], patterns[c])
        stroke("M" (180 * c - 110) " 462h40", colours[c], patterns[c])
        text(180 * c - 64, 466, "start", name[c])
    }
    print "</svg>"
}
