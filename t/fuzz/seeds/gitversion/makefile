export V := 15.0.100 # iOS
