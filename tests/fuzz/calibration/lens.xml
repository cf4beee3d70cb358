<opencv_storage><camera_matrix><rows>3</rows><data>20 0 8 0 20 6 0 0 1</data></camera_matrix>
<distCoeffs><data>0.1 0 0 0</data></distCoeffs></opencv_storage>
