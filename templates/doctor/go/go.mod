module doctor

go 1.18
