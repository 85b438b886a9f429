CFLAGS = -O2 -Wall -Werror -MD -Rpass=loopsplit

main: main.o edge.o

-include *.d
