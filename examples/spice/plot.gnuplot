# Draws docs/spice.svg from the files that compare leaves in the current folder.
set terminal svg size 1100,820 dynamic font "sans-serif,12" background "white"
set output "spice.svg"
set datafile separator ","
set border linecolor "#606060"
set multiplot

set origin 0,0.6
set size 1,0.4
set title "Model minus ngspice at each numbered operating point, as a share of the target"
set ylabel "% of target"
stats "errors.csv" nooutput
set xtics 1
set key below
plot [0.5:STATS_records+0.5] [*<-120:120<*] \
  for [edge=-100:100:200] edge notitle dashtype 2 linecolor "#b00020", \
  for [n=1:5] "errors.csv" using ($0+1+(n-3)*0.1):n pointtype int(word("7 5 9 13 11", n)) pointsize 0.65 \
    linecolor rgb word("#000000 #0072b2 #009e73 #d55e00 #cc79a7", n) \
    title word("'VOUT (1 %)' 'Duty (2 points)' 'Peak current (5 %)' 'Input current (5 %)' 'Ripple (10 %)'", n)

runs = "max17061-start-up max17061-load-step lt3596-start-up lt3596-load-step"
titles = "'MAX17061 start-up' 'MAX17061, 15 to 30 mA' 'LT3596 start-up' 'LT3596, 50 to 100 mA'"
set size 0.25,0.3
set lmargin 8
set yrange [*:*]
do for [n=1:4] {
  set xtics real(word("2 0.4 1 0.4", n))
  do for [column=2:3] {
    set origin (n-1)*0.25,(3-column)*0.3
    set title (column == 2 ? word(titles, n) : "")
    set xlabel (column == 3 ? "Time, ms" : "")
    set ylabel (n > 1 ? "" : column == 2 ? "VOUT, V" : "Input current, A")
    unset key
    if (n == 1) { set key inside right bottom samplen 2 }
    plot word(runs, n).".spice" using 1:column with lines linewidth 3 linecolor "#e69f00" title "ngspice", \
      word(runs, n).".model" using 1:column with lines linewidth 1.2 linecolor "#000000" title "blemu"
  }
}
unset multiplot
